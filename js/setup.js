// Jest 27 does not read the `exports` of package.json.
module.exports = require("./dist/setup.js");
