import { render, renderHook, screen, within } from "@testing-library/react";
import userEvent from "@testing-library/user-event";
import { createPortal } from "react-dom";
import { capture } from "treecheck";
import { node, read, temporaryTrees } from "../support/trees.js";

const trees = temporaryTrees();
const treeOf = (subject) => read(capture(subject)).tree;

function page(html) {
  document.body.innerHTML = html;
  return document.body.lastElementChild;
}

afterEach(() => {
  document.head.replaceChildren();
});

describe("React", () => {
  test("a result, the screen and an element, with handlers", () => {
    const result = render(
      <button className="go" disabled onClick={() => {}}>
        Go
      </button>,
    );
    const button = node("button", { class: "go", disabled: "", onClick: "[Function]" }, "Go");
    expect(read(capture("result", result))).toEqual({
      $treecheck: 1,
      kind: "dom",
      test: "test/dom/dom.test.jsx",
      tree: button,
    });
    expect(treeOf(screen)).toEqual(button);
    expect(treeOf(screen.getByRole("button"))).toEqual(button);
    expect(treeOf(result.container)).toEqual(node("div", {}, button));
    expect(treeOf(result.asFragment())).toEqual(
      node("button", { class: "go", disabled: "" }, "Go"),
    );
  });

  test("portals are in, and their own divs stay", () => {
    const result = render(<p>Page{createPortal(<div>Dialog</div>, document.body)}</p>);
    const tree = [node("p", {}, "Page"), node("div", {}, "Dialog")];
    expect(treeOf(result)).toEqual(tree);
    expect(treeOf(screen)).toEqual(tree);
  });

  test("what the user typed and ticked wins over attributes", async () => {
    const result = render(
      <>
        <input defaultValue="A" />
        <textarea defaultValue="B" />
        <input type="checkbox" defaultChecked />
        <input type="radio" />
        <select defaultValue="x">
          <option>x</option>
          <option>y</option>
        </select>
      </>,
    );
    for (const box of screen.getAllByRole("textbox")) await userEvent.type(box, "!");
    await userEvent.click(screen.getByRole("checkbox"));
    await userEvent.click(screen.getByRole("radio"));
    await userEvent.selectOptions(screen.getByRole("combobox"), "y");
    screen.getByRole("checkbox").indeterminate = true;
    expect(treeOf(result)).toEqual([
      node("input", { value: "A!" }),
      node("textarea", { value: "B!" }),
      node("input", { type: "checkbox", indeterminate: "" }),
      node("input", { type: "radio", checked: "" }),
      node("select", {}, node("option", {}, "x"), node("option", { selected: "" }, "y")),
    ]);
  });

  test("a hook's result is a value, with labels for DOM nodes", () => {
    const hook = renderHook(() => ({ ref: { current: document.body }, window }));
    expect(treeOf(hook)).toEqual({
      ref: { current: { $js: "[HTMLBodyElement]" } },
      window: { $js: "[Window]" },
    });
  });

  test("an empty render is null", () => {
    expect(treeOf(render(null))).toBeNull();
  });

  test("refuses what would check nothing", () => {
    expect(() => capture(screen)).toThrow(/page is empty/);
    const result = render(<p>Gone</p>);
    expect(() => capture(within(result.container))).toThrow(/Capture the element itself/);
    expect(() => capture(document.querySelectorAll("table"))).toThrow(/is empty/);
    result.unmount();
    expect(() => capture(result)).toThrow(/unmounted/);
    expect(() => capture(result.container)).toThrow(/unmounted/);
    expect(() => capture(screen)).toThrow(/page is empty/);
    expect(trees.files()).toEqual([]);
  });
});

describe("plain DOM", () => {
  afterEach(() => page(""));

  test("documents, lists, comments and foreign elements", () => {
    page('<!-- note --><svg viewBox="0 0 1 1"><clipPath></clipPath></svg>');
    const svg = node("svg", { viewBox: "0 0 1 1" }, node("clipPath", {}));
    expect(treeOf(document)).toEqual(node("html", {}, node("head", {}), node("body", {}, svg)));
    expect(treeOf(document.body.childNodes)).toEqual(svg);
    expect(trees.files()).toContain(
      "dom/plain-dom/documents-lists-comments-and-foreign-elements.2.json",
    );
  });

  test("records what only a stylesheet hides", () => {
    document.head.innerHTML = `<style>
      .gone { display: none } .ghost { visibility: hidden } .back { visibility: visible }
    </style>`;
    const main = page(
      '<main><p class="gone"><b></b></p><p class="ghost"><b></b><i class="back"></i></p>' +
        '<p hidden></p><p style="display: none"></p><p style="visibility: hidden"><b></b></p>' +
        "<dialog></dialog><math></math></main>",
    );
    const hiding = ({ props, children }) => [props.computedStyle, ...children.flatMap(hiding)];
    expect(treeOf(main).children.map(hiding)).toEqual([
      [{ display: "none" }, undefined],
      [{ visibility: "hidden" }, undefined, { visibility: "visible" }],
      [undefined],
      [undefined],
      [undefined, undefined],
      [undefined],
      [undefined],
    ]);
    expect(hiding(treeOf(main.querySelector(".gone b")))).toEqual([{ display: "none" }]);
    expect(hiding(treeOf(main.querySelector(".ghost b")))).toEqual([{ visibility: "hidden" }]);
  });
});
