import { WebSignIn } from "../example/app/WebSignIn";
import { range } from "./harness";

const nothing = () => {};
const DEPARTMENTS = ["Anvils", "Bellows", "Chisels", "Hammers", "Tongs"];

/** What a shop shows repeats after this many products. */
export const PERIOD = 10;

function Product({ index, hasFaults }: { index: number; hasFaults: boolean }) {
  const name = `Tool ${index}`;
  const fault = hasFaults ? index % PERIOD : undefined;
  const Heading = fault === 1 ? "h5" : "h3";
  return (
    <li className="card" data-testid="product">
      <img src={`${index}.png`} alt={fault === 2 ? undefined : `Photo of ${name}`} />
      <Heading>
        <a href={`/tools/${index}`}>{name}</a>
      </Heading>
      <div className="details" tabIndex={fault === 3 ? 1 : undefined}>
        <p>Forged by hand, and made to last.</p>
        <span className="price">{(5 + index * 1.25).toFixed(2)}</span>
        <span role="img" aria-label={fault === 4 ? undefined : "Four stars"}>
          ★★★★
        </span>
        <span hidden={index % 5 !== 0}>Sold out</span>
      </div>
      <div className="actions">
        {fault !== 5 && <label htmlFor={`quantity-${index}`}>Quantity of {name}</label>}
        <input id={`quantity-${index}`} type="number" defaultValue={1} onChange={nothing} />
        <button disabled={index % 5 === 0} onClick={nothing}>
          Add {name}
        </button>
        <button aria-label={fault === 6 ? undefined : `Save ${name}`} aria-pressed={index % 2 === 0} onClick={nothing}>
          <svg aria-hidden="true">
            <path d="M0 0h8v8z" />
          </svg>
        </button>
        {fault === 7 && <div role="checkbox" aria-label="Compare" />}
        {fault === 8 && <a href="/share" />}
      </div>
    </li>
  );
}

export function Shop({ products, hasFaults = false }: { products: number; hasFaults?: boolean }) {
  return (
    <div className="shop">
      <header>
        <nav aria-label="Departments">
          <ul>
            {DEPARTMENTS.map((name) => (
              <li key={name}>
                <a href={`/${name}`}>{name}</a>
              </li>
            ))}
          </ul>
        </nav>
        <input type="search" aria-label="Search" placeholder="Search the shop" autoComplete="off" />
      </header>
      <main>
        <h1>Tools</h1>
        <fieldset>
          <legend>Filters</legend>
          <label>
            <input type="checkbox" defaultChecked /> In stock
          </label>
          <label>
            Order{" "}
            <select>
              <option>Newest</option>
              <option>Cheapest</option>
            </select>
          </label>
        </fieldset>
        <h2>Results</h2>
        <ul data-testid="results">
          {range(products).map((index) => (
            <Product key={index} index={index} hasFaults={hasFaults} />
          ))}
        </ul>
        <table>
          <thead>
            <tr>
              <th>Delivery</th>
              <th>Price</th>
            </tr>
          </thead>
          <tbody>
            <tr>
              <td>Next day</td>
              <td>4.50</td>
            </tr>
          </tbody>
        </table>
        <dl>
          <dt>Returns</dt>
          <dd>30 days</dd>
        </dl>
        <WebSignIn signIn={() => Promise.resolve()} />
      </main>
    </div>
  );
}
