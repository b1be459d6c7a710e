import { writeFileSync } from "node:fs";
import { render, renderHook, screen, within } from "@testing-library/react";
import userEvent from "@testing-library/user-event";
import { mount } from "@vue/test-utils";
import { createPortal } from "react-dom";
import { capture } from "treecheck";
import { h } from "vue";
import { treecheck } from "../support/command.js";
import { node, read, temporaryTrees } from "../support/trees.js";

const trees = temporaryTrees();
const treeOf = (subject) => read(capture(subject)).tree;

/** Which of some texts a user sees. */
function shown(subject, texts) {
  const file = capture(subject);
  const spec = texts.map((text) => `[[check]]\nname = "${text}"\ncontains = "${text}"\n`);
  writeFileSync(`${file}.toml`, spec.join(""));
  const { results } = treecheck(trees.folder, "content", "--trees", file, "--spec", `${file}.toml`);
  return texts.filter((text) => results.some(({ check, status }) => check === text && status === "passed"));
}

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
    expect(treeOf(result.asFragment())).toEqual(node("button", { class: "go", disabled: "" }, "Go"));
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
    expect(trees.files()).toContain("dom/plain-dom/documents-lists-comments-and-foreign-elements.2.json");
  });

  test("a stylesheet decides what is shown, whether it is text or was inserted rule by rule", () => {
    document.head.innerHTML = "<style>.gone { display: none } .ghost { visibility: hidden }</style><style></style>";
    const main = page(
      '<main><p class="gone">A</p><p class="ghost">B <i class="back">C</i></p><p class="late">D</p></main>',
    );
    expect(shown(main, [..."ABCD"])).toEqual(["D"]);
    const { sheet } = document.head.lastElementChild;
    sheet.insertRule(".back { visibility: visible }");
    sheet.insertRule("body > main .late { display: none }");
    expect(shown(main, [..."ABCD"])).toEqual(["C"]);
    expect(shown(main.querySelector(".late"), ["D"])).toEqual([]);
  });

  test("a capture has the earliest version that can hold it, and only the rules that can apply", () => {
    const main = page('<main class="used">A</main>');
    expect(read(capture("plain", main)).$treecheck).toBe(1);
    document.head.innerHTML = "<style>.used { color: red } .other { color: blue }</style>";
    const { $treecheck, sheets } = read(capture("styled", main));
    expect([$treecheck, sheets.join().includes("red"), sheets.join().includes("blue")]).toEqual([2, true, false]);
  });

  test("open shadow roots, their slots and styles, and frames are read", () => {
    const main = page(
      '<main><x-card><b slot="title">Title</b><i slot="none">Lost</i></x-card><iframe></iframe></main>',
    );
    main.firstChild.attachShadow({ mode: "open" }).innerHTML =
      '<style>.off { display: none }</style><h2><slot name="title">Fallback</slot></h2><p>Body</p><p class="off">Off</p>';
    main.lastChild.contentDocument.body.innerHTML = "<p>Framed</p>";
    expect(shown(main, ["Body", "Fallback", "Framed", "Lost", "Off", "Title"])).toEqual(["Body", "Framed", "Title"]);
  });
});

describe("wrappers", () => {
  test("of Vue Test Utils give their element", async () => {
    const wrapper = mount(
      { props: ["total"], render: ({ total }) => h("p", `Total: ${total}`) },
      { props: { total: 1 } },
    );
    await wrapper.setProps({ total: 2 });
    expect(treeOf(wrapper)).toEqual(node("p", {}, "Total: 2"));
    expect(() => capture(wrapper.find("table"))).toThrow(/wrapper is empty/);
  });

  test("shaped as Angular's fixtures give their element", () => {
    const nativeElement = document.createElement("app-root");
    expect(treeOf({ nativeElement, detectChanges() {} })).toEqual(node("app-root", {}));
  });

  test("that are not known are refused", () => {
    class Harness {
      get element() {
        return document.body;
      }
    }
    expect(() => capture(new Harness())).toThrow(/wraps a view.*Capture its `element`/);
  });
});
