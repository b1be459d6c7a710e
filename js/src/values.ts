import { Budget } from "./budget";
import { Array, Error, Number, Object, String } from "./globals";
import { types } from "./host";
import { className, type Fields, isObject, peek } from "./probe";
import { displayName, isComponent, isElement, opaqueLabel } from "./react";
import { emptyObject, escapeKey, FUNCTION, js, type Json, type JsonObject } from "./wire";

/** Where a value sits decides whether its `undefined` entries mean anything. */
type Place = "style" | "style array" | "elsewhere";

/** Turns the JavaScript values of one capture into JSON. */
export class Encoder {
  readonly budget = new Budget();
  private readonly ancestors = new Set<object>();

  value(value: unknown, place: Place = "elsewhere"): Json {
    if (!isObject(value)) {
      this.budget.spend(typeof value === "string" ? value.length : 0);
      return primitive(value);
    }
    if (this.ancestors.has(value)) return js("[Circular]");
    this.ancestors.add(value);
    const encoded = this.object(value, place);
    this.ancestors.delete(value);
    return encoded;
  }

  /** A node's props. Its children are nodes, and a ref is React's business. */
  props(props: unknown): JsonObject {
    return isObject(props) ? this.fields(props, "elsewhere", ["children", "ref"]) : emptyObject();
  }

  private object(value: Fields, place: Place): Json {
    if (Array.isArray(value)) {
      return this.list(value, place === "elsewhere" ? place : "style array");
    }
    if (isElement(value)) {
      return {
        $element: displayName(value.type),
        props: this.fields(value.props, "elsewhere", ["ref"]),
      };
    }
    if (isComponent(value)) return FUNCTION;
    // Nearly all are plain, and each test for a built-in class is a call into Node.
    const mayBeBuiltin = Object.getPrototypeOf(value) !== Object.prototype;
    const label = (mayBeBuiltin ? builtinLabel(value) : undefined) ?? opaqueLabel(value);
    if (label !== undefined) return js(label);
    if (mayBeBuiltin) {
      if (types.isMap(value)) return { $class: "Map", value: this.list(value) };
      if (types.isSet(value)) return { $class: "Set", value: this.list(value) };
      if (types.isBoxedPrimitive(value)) return this.value(value.valueOf());
    }

    const toJSON = peek(value, "toJSON");
    if (typeof toJSON === "function") {
      const result = attempt(() => toJSON.call(value));
      if (result instanceof Thrown) return result.label;
      if (result !== value) return this.at("toJSON()", result, place);
    }
    if (!mayBeBuiltin) return this.fields(value, place);
    const name = className(value);
    const items = hiddenItems(value, name);
    if (items) return { $class: name, value: this.list(items) };
    const fields = this.fields(value, place);
    return name === "Object" ? fields : { $class: name, value: fields };
  }

  private list(items: Iterable<unknown>, place: Place = "elsewhere"): Json[] {
    const encoded: Json[] = [];
    for (const item of items) encoded.push(this.at(String(encoded.length), item, place));
    return encoded;
  }

  private fields(object: Fields, place: Place, omit: string[] = []): JsonObject {
    const encoded = emptyObject();
    for (const key of enumerableKeys(object)) {
      const name = typeof key === "string" ? key : String(key);
      if (omit.includes(name)) continue;
      const field = attempt(() => object[key]);
      // In a style array, a later `undefined` overrides an earlier value.
      if (field === undefined && place !== "style array") continue;
      encoded[escapeKey(name)] =
        field instanceof Thrown ? field.label : this.at(name, field, /style$/i.test(name) ? "style" : "elsewhere");
    }
    return encoded;
  }

  private at(step: string, value: unknown, place: Place): Json {
    this.budget.enter(step);
    const encoded = this.value(value, place);
    this.budget.leave();
    return encoded;
  }
}

function enumerableKeys(object: Fields): PropertyKey[] {
  const [names, symbols] = [Object.keys(object), Object.getOwnPropertySymbols(object)];
  if (symbols.length === 0) return names;
  return [...names, ...symbols.filter((symbol) => Object.prototype.propertyIsEnumerable.call(object, symbol))];
}

function primitive(value: unknown): Json {
  switch (typeof value) {
    case "string":
    case "boolean":
      return value;
    case "number":
      if (Object.is(value, -0)) return js("-0");
      return Number.isFinite(value) ? value : js(String(value));
    case "bigint":
      return js(`${value}n`);
    case "function":
      return FUNCTION;
    default:
      return value === null ? null : js(String(value));
  }
}

function builtinLabel(value: object): string | undefined {
  if (types.isDate(value)) {
    return Number.isNaN(value.getTime()) ? "Date { NaN }" : Date.prototype.toISOString.call(value);
  }
  if (types.isRegExp(value)) return RegExp.prototype.toString.call(value);
  if (types.isNativeError(value) || value instanceof Error) return `[${errorText(value)}]`;
  if (types.isPromise(value)) return "Promise {}";
  if (types.isWeakMap(value)) return "WeakMap {}";
  if (types.isWeakSet(value)) return "WeakSet {}";
  return undefined;
}

function errorText(error: unknown): string {
  return isObject(error) ? Error.prototype.toString.call(error) : String(error);
}

/** The content of built-in collections that have no properties to show it. */
function hiddenItems(value: object, name: string): Iterable<unknown> | undefined {
  if (types.isTypedArray(value)) return value;
  if (types.isAnyArrayBuffer(value)) return new Uint8Array(value);
  if (types.isDataView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  const isWebCollection = ["URLSearchParams", "Headers", "FormData"].includes(name);
  return isWebCollection && Symbol.iterator in value ? (value as Iterable<unknown>) : undefined;
}

/** Stands for a getter or a `toJSON` that threw: one bad prop should not cost the whole tree. */
class Thrown {
  constructor(readonly label: Json) {}
}

function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch (error) {
    return new Thrown(js(`[Thrown ${errorText(error)}]`));
  }
}
