// Importing this gives the process a jsdom window. React DOM, Testing Library and axe-core each
// look for one as they load, so it comes first.

import { JSDOM } from "jsdom";

const { window } = new JSDOM('<!doctype html><html lang="en"><title>Shop</title></html>');
Object.assign(globalThis, { window, document: window.document });
