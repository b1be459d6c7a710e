import { getRoles, render, screen } from "@testing-library/react";
import { capture } from "treecheck";
import { count, disagreements, phrases } from "../support/answers.js";
import { temporaryTrees } from "../support/trees.js";

temporaryTrees();

const STATES = {
  checked: ["checkbox", "radio", "switch"],
  selected: ["option", "tab"],
  expanded: ["button", "combobox"],
  pressed: ["button"],
};

/** Every query that the page's own roles and words suggest, with DOM Testing Library's answer. */
function queriesOfPage() {
  const elements = [...document.querySelectorAll("body > div *")];
  elements.forEach((element, index) => element.setAttribute("data-n", index));
  const queries = [];
  // The container is no part of a capture.
  const ask = (selector, found) =>
    queries.push({
      selector,
      found: found.filter(({ dataset }) => dataset.n).map(({ dataset }) => ({ props: { "data-n": dataset.n } })),
    });

  const words = phrases(
    elements.flatMap((element) => [
      element.textContent,
      element.value,
      ...[...element.childNodes].map((child) => child.nodeValue),
      ...["aria-label", "placeholder", "title", "alt"].map((name) => element.getAttribute(name)),
    ]),
  );
  const by = {
    text: "Text",
    label: "LabelText",
    value: "DisplayValue",
    placeholder: "PlaceholderText",
    alt: "AltText",
    title: "Title",
  };
  for (const [key, query] of Object.entries(by)) {
    // These queries find hidden elements too.
    for (const word of words) ask({ [key]: word, include_hidden: true }, screen[`queryAllBy${query}`](word));
  }

  for (const role of Object.keys(getRoles(document.body, { hidden: true }))) {
    ask({ role, include_hidden: true }, screen.queryAllByRole(role, { hidden: true }));
    const names = new Map();
    const found = screen.queryAllByRole(role, { name: (name, element) => Boolean(names.set(element, name)) });
    ask({ role }, found);
    for (const name of phrases([...names.values(), ...words])) {
      ask(
        { role, name },
        found.filter((element) => names.get(element) === name),
      );
    }
  }
  for (const [state, roles] of Object.entries(STATES)) {
    for (const role of roles) {
      for (const value of [true, false]) ask({ role, [state]: value }, screen.queryAllByRole(role, { [state]: value }));
    }
  }
  for (const level of [1, 2, 3]) ask({ role: "heading", level }, screen.queryAllByRole("heading", { level }));
  return queries;
}

const PAGES = {
  labels: (
    <form aria-label="Delivery">
      <label>
        Street <input defaultValue="1 Mill Lane" placeholder="Number and street" />
      </label>
      <label htmlFor="town">Town</label>
      <label htmlFor="town">or village</label>
      <input id="town" title="Where you live" />
      <label>
        <span>
          Remind me <b>every</b>
        </span>{" "}
        <input type="number" defaultValue="3" /> days
      </label>
      <label>
        Outer{" "}
        <label>
          Inner <input type="checkbox" defaultChecked />
        </label>
      </label>
      <label>
        Leave with{" "}
        <select>
          <option>a neighbour</option>
        </select>
      </label>
      <label>
        Notes <textarea defaultValue="Ring twice" />
      </label>
      <label htmlFor="nothing">Orphan</label>
      <label>
        Not this one <input aria-label="Postcode" />
      </label>
      <input placeholder="Only a placeholder" />
      <fieldset>
        <legend>Speed</legend>
        <label>
          <input type="radio" name="speed" defaultChecked /> Slow
        </label>
        <label>
          <input type="radio" name="speed" value="fast" /> Fast
        </label>
      </fieldset>
      <input type="submit" value="Send" />
      <input type="reset" />
      <input type="image" alt="Pay by card" />
    </form>
  ),
  references: (
    <main>
      <h2 id="file">report.pdf</h2>
      <span id="verb" hidden>
        Delete
      </span>
      <span id="chain" aria-labelledby="file">
        Link in a chain
      </span>
      <span id="icon" aria-label="Starred">
        *
      </span>
      <button aria-labelledby="verb file">x</button>
      <button id="self" aria-label="Share" aria-labelledby="self file" />
      <button aria-labelledby="chain" />
      <button aria-labelledby="icon" aria-pressed="true" />
      <button aria-labelledby="gone" aria-pressed="mixed">
        Fallback
      </button>
      <button aria-label=" " title="Settings" aria-expanded="false" />
      <input aria-labelledby="file verb" />
      <section aria-labelledby="file">Named</section>
      <section>Unnamed</section>
      <a href="#home">
        <img alt="Home" />
      </a>
      <a>No address</a>
      <button>
        <svg>
          <title>Close</title>
        </svg>
      </button>
      <figure>
        <img alt="" />
        <figcaption>A caption</figcaption>
      </figure>
      <div role="heading" aria-level="3">
        Versions
      </div>
      <h1 aria-level="2">Demoted</h1>
    </main>
  ),
  "hidden parts": (
    <div>
      <style>{".gone { display: none }"}</style>
      <button>
        Save <span aria-hidden="true">icon</span>
        <span hidden>draft</span>
      </button>
      <button>
        Open <span className="gone">menu</span>
      </button>
      <nav aria-hidden="true">
        <a href="#a" aria-hidden="false">
          Behind
        </a>
      </nav>
      <div style={{ visibility: "hidden" }}>
        <button>Unseen</button>
        <button style={{ visibility: "visible" }}>Seen again</button>
      </div>
      <button style={{ opacity: 0 }}>Clear</button>
      <div className="gone">
        <h2>Styled away</h2>
      </div>
      <dialog>
        <button>Closed</button>
      </dialog>
      <dialog open aria-label="Confirm">
        <button>Yes</button>
      </dialog>
      <div role="dialog" aria-modal="true" title="Cookies">
        <p>
          We use <em>some</em> cookies
        </p>
      </div>
      <details>
        <summary>More</summary>
        <button>Folded</button>
      </details>
      <label hidden htmlFor="code">
        Code
      </label>
      <input id="code" />
      <input type="hidden" value="token" />
    </div>
  ),
  "selects and tables": (
    <div>
      <select aria-label="Size" defaultValue="m">
        <option value="s">Small</option>
        <optgroup label="Roomy">
          <option value="m">Medium</option>
          <option disabled>Large</option>
        </optgroup>
      </select>
      <select aria-label="Colour">
        <option disabled>Choose</option>
        <option>Red</option>
      </select>
      <select aria-label="Extras" multiple defaultValue={["Lid", "Stand"]}>
        <option>Lid</option>
        <option>Strap</option>
        <option>Stand</option>
      </select>
      <input aria-label="City" list="cities" />
      <datalist id="cities">
        <option value="Leeds" />
      </datalist>
      <div role="tablist">
        <button role="tab" aria-selected>
          One
        </button>
        <button role="tab">Two</button>
      </div>
      <div role="switch" aria-checked="false">
        Dark
      </div>
      <progress aria-label="Upload" value={3} max={10} />
      <table>
        <caption>Prices</caption>
        <thead>
          <tr>
            <th>Item</th>
            <th scope="col">Cost</th>
          </tr>
        </thead>
        <tbody>
          <tr>
            <th scope="row">Anvil</th>
            <td>
              {12}.{50}
            </td>
          </tr>
        </tbody>
      </table>
      <ul>
        <li>
          First
          <ol>
            <li>Nested</li>
          </ol>
        </li>
      </ul>
    </div>
  ),
};

test.each(Object.keys(PAGES))("%s: the same elements as DOM Testing Library finds", (page) => {
  render(PAGES[page]);
  const queries = queriesOfPage();
  expect(queries.filter(({ found }) => found.length > 0).length).toBeGreaterThan(20);
  expect(disagreements(capture("tree", screen), queries)).toEqual([]);
});

describe("known differences", () => {
  const byRole = ({ role, name }) => screen.queryAllByRole(role, { name });
  const byText = ({ text }) => screen.queryAllByText(text);

  test.each([
    [
      "whitespace is normalised in names too",
      <button>{"9:30\u202fam"}</button>,
      { role: "button", name: "9:30 am" },
      0,
      1,
    ],
    ["canonically equivalent Unicode matches", <p>{"Cafe\u0301"}</p>, { text: "Caf\u00e9" }, 0, 1],
    [
      "an inline element adds no space to a name",
      <button>
        Un<b>do</b>
      </button>,
      { role: "button", name: "Undo" },
      0,
      1,
    ],
    ["every key skips hidden elements unless asked", <p hidden>Saved</p>, { text: "Saved" }, 1, 0],
  ])("%s", (_, element, selector, real, treecheck) => {
    render(element);
    const found = (selector.role ? byRole : byText)(selector);
    expect({ real: found.length, treecheck: count(capture("tree", screen), selector) }).toEqual({ real, treecheck });
  });
});
