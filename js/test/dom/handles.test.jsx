import { fireEvent, render, screen } from "@testing-library/react";
import fs from "node:fs";
import { createPortal } from "react-dom";
import { capture } from "treecheck";
import { CANNOT_TELL, handles } from "../support/answers.js";
import { temporaryTrees } from "../support/trees.js";

temporaryTrees();

let calls = 0;
function on(event) {
  calls += 1;
  // jsdom cannot navigate.
  if (event.type === "submit") event.preventDefault();
}

const ID = { "data-testid": "target" };
const target = <span {...ID}>Go</span>;

const FIRE = { press: fireEvent.click, change_text: (node) => fireEvent.change(node, { target: { value: "Ada" } }) };

// One handler elsewhere shows that the tree has kept its handlers.
const withOtherHandler = (element) => (
  <>
    {element}
    <hr onCopy={() => {}} />
  </>
);

/** What treecheck says of the render, and whether `on` runs when the event is really fired. */
function answers(event, element) {
  render(withOtherHandler(element));
  const treecheck = handles(capture("tree", screen), event);
  calls = 0;
  (FIRE[event] ?? fireEvent[event])(screen.getByTestId("target"));
  return { real: calls > 0, treecheck };
}

const form = (children) => <form onSubmit={on}>{children}</form>;
const box = (props) => <input id="box" type="checkbox" onChange={on} {...props} />;

const CASES = [
  ["click", "a button", <button {...ID} onClick={on} />],
  ["press", "a button", <button {...ID} onClick={on} />],
  ["click", "a button without a handler", <button {...ID} />],
  ["click", "a disabled button", <button {...ID} disabled onClick={on} />],
  ["click", "an aria-disabled button", <button {...ID} aria-disabled onClick={on} />],
  ["click", "a div with a disabled attribute", <div {...ID} disabled onClick={on} />],
  ["click", "a hidden button", <button {...ID} hidden onClick={on} />],
  ["click", "a button without pointer events", <button {...ID} style={{ pointerEvents: "none" }} onClick={on} />],
  ["click", "a child of a button", <button onClick={on}>{target}</button>],
  [
    "click",
    "a child of a disabled button",
    <button disabled onClick={on}>
      {target}
    </button>,
  ],
  [
    "click",
    "a parent of a button",
    <div {...ID}>
      <button onClick={on} />
    </div>,
  ],
  ["click", "a child of a capturing div", <div onClickCapture={on}>{target}</div>],
  [
    "click",
    "a button in a disabled fieldset's legend",
    <fieldset disabled>
      <legend>
        <button {...ID} onClick={on} />
      </legend>
    </fieldset>,
  ],
  [
    "click",
    "a div in a disabled fieldset",
    <fieldset disabled>
      <div {...ID} onClick={on} />
    </fieldset>,
  ],
  [
    "click",
    "a link without a handler",
    <a {...ID} href="#top">
      Top
    </a>,
  ],
  ["click", "a form's button", form(<button {...ID} />)],
  ["click", "a child of a form's button", form(<button>{target}</button>)],
  ["click", "a form's disabled button", form(<button {...ID} disabled />)],
  ["click", "a form's button of type button", form(<button {...ID} type="button" />)],
  ["click", "a form's reset button", form(<button {...ID} type="reset" />)],
  ["click", "a form's submit input", form(<input {...ID} type="submit" />)],
  ["click", "a form's image input", form(<input {...ID} type="image" alt="Go" />)],
  ["click", "a form's text input", form(<input {...ID} />)],
  [
    "click",
    "a submit button in a disabled fieldset",
    form(
      <fieldset disabled>
        <button {...ID} />
      </fieldset>,
    ),
  ],
  [
    "click",
    "a button that names its form",
    <>
      <form id="pay" onSubmit={on} />
      <button {...ID} form="pay" />
    </>,
  ],
  ["click", "a checkbox", box(ID)],
  ["click", "a ticked checkbox", box({ ...ID, defaultChecked: true })],
  [
    "click",
    "a checkbox in a form with onChange",
    <form onChange={on}>
      <input {...ID} type="checkbox" />
    </form>,
  ],
  ["click", "a radio", box({ ...ID, type: "radio" })],
  ["click", "a chosen radio", box({ ...ID, type: "radio", defaultChecked: true })],
  [
    "click",
    "a label around a checkbox",
    <label>
      {target}
      {box()}
    </label>,
  ],
  [
    "click",
    "a label for a checkbox",
    <>
      <label {...ID} htmlFor="box" />
      {box()}
    </>,
  ],
  [
    "click",
    "a label for a disabled checkbox",
    <>
      <label {...ID} htmlFor="box" />
      {box({ disabled: true })}
    </>,
  ],
  [
    "click",
    "a label for nothing",
    <label {...ID} htmlFor="gone">
      {box()}
    </label>,
  ],
  [
    "click",
    "a label around a text input",
    <label {...ID}>
      <input onChange={on} />
    </label>,
  ],
  ["change_text", "an input", <input {...ID} onChange={on} />],
  ["change_text", "a textarea", <textarea {...ID} onChange={on} />],
  ["change_text", "an input without a handler", <input {...ID} />],
  [
    "change_text",
    "an input in a form with onChange",
    <form onChange={on}>
      <input {...ID} />
    </form>,
  ],
  ["change", "a select", <select {...ID} onChange={on} />],
  ["scroll", "a div", <div {...ID} onScroll={on} />],
  ["scroll", "a div without a handler", <div {...ID} onClick={on} />],
  ["scroll", "a child of a div", <div onScroll={on}>{target}</div>],
  ["submit", "a form", <form {...ID} onSubmit={on} />],
  ["keyDown", "a child of a div", <div onKeyDown={on}>{target}</div>],
  ["keyDown", "a div with onKeyUp", <div {...ID} onKeyUp={on} />],
  [
    "focus",
    "an input in a div",
    <div onFocus={on}>
      <input {...ID} />
    </div>,
  ],
  ["doubleClick", "a button", <button {...ID} onDoubleClick={on} />],
  ["mouseEnter", "a div", <div {...ID} onMouseEnter={on} />],
  ["doubleClick", "a disabled button", <button {...ID} disabled onDoubleClick={on} />],
  ["mouseDown", "a disabled button", <button {...ID} disabled onMouseDown={on} />],
  ["mouseMove", "a disabled button", <button {...ID} disabled onMouseMove={on} />],
  ["mouseEnter", "a child of a div", <div onMouseEnter={on}>{target}</div>],
  [
    "load",
    "an image in a div",
    <div onLoad={on}>
      <img {...ID} alt="" />
    </div>,
  ],
  ["scroll", "a child of a capturing div", <div onScrollCapture={on}>{target}</div>],
  ["click", "a button that names no form", form(<button {...ID} form="gone" />)],
  [
    "click",
    "a link in a checkbox's label",
    <label>
      <a {...ID} href="#top">
        Top
      </a>
      {box()}
    </label>,
  ],
  [
    "click",
    "a reset button",
    <form onReset={on}>
      <button {...ID} type="reset" />
    </form>,
  ],
  ["click", "a checkbox with onInput", <input {...ID} type="checkbox" onInput={on} />],
  [
    "click",
    "a textarea's label",
    <>
      <label {...ID} htmlFor="note" />
      <textarea id="note" onClick={on} />
    </>,
  ],
  ["change_text", "a checkbox", box(ID)],
  ["drop", "a child of a div", <div onDrop={on}>{target}</div>],
];

test.each(CASES)("%s on %s", (event, _, element) => {
  const { real, treecheck } = answers(event, element);
  expect(treecheck).toBe(real);
});

const KNOWN_DIFFERENCES = [
  {
    reason: "a browser sends no input to a disabled or read-only control, though fireEvent does",
    real: true,
    treecheck: false,
    cases: [
      [
        "click",
        "a disabled button in a clickable div",
        <div onClick={on}>
          <button {...ID} disabled />
        </div>,
      ],
      [
        "click",
        "a button in a disabled fieldset",
        <fieldset disabled>
          <button {...ID} onClick={on} />
        </fieldset>,
      ],
      ["click", "a disabled checkbox", box({ ...ID, disabled: true })],
      ["change_text", "a disabled input", <input {...ID} disabled onChange={on} />],
      ["change_text", "a read-only input", <input {...ID} readOnly onChange={on} />],
    ],
  },
  {
    reason: "typing fires input as well as change",
    real: false,
    treecheck: true,
    cases: [["change_text", "an input with onInput", <input {...ID} onInput={on} />]],
  },
  {
    reason: "nobody types into a select, whose event is change",
    real: true,
    treecheck: false,
    cases: [
      [
        "change_text",
        "a select",
        <select {...ID} onChange={on}>
          <option>Bo</option>
          <option>Ada</option>
        </select>,
      ],
    ],
  },
  {
    reason: "a form's constraints are not validated",
    real: false,
    treecheck: true,
    cases: [
      [
        "click",
        "the button of an invalid form",
        form(
          <>
            <input required />
            <button {...ID} />
          </>,
        ),
      ],
    ],
  },
  {
    reason: "the DOM does not say which component a portal belongs to",
    real: true,
    treecheck: false,
    cases: [["click", "a portal's child", <div onClick={on}>{createPortal(target, document.body)}</div>]],
  },
];

describe.each(KNOWN_DIFFERENCES)("known difference: $reason", ({ real, treecheck, cases }) => {
  test.each(cases)("%s on %s", (event, _, element) => {
    expect(answers(event, element)).toEqual({ real, treecheck });
  });
});

test.each([
  ["a button", "click", <button {...ID} onClick={on} />],
  ["an input", "change_text", <input {...ID} onChange={on} />],
  ["plain text", "click", target],
])("HTML loses the answer for %s", (_, event, element) => {
  const { container } = render(withOtherHandler(element));
  const file = capture("tree", screen);
  expect(handles(file, event)).not.toBe(CANNOT_TELL);
  const page = file.replace(/json$/, "html");
  fs.writeFileSync(page, container.innerHTML);
  expect(handles(page, event)).toBe(CANNOT_TELL);
});
