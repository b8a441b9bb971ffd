// oxc-parser is an ES module, which Jest's `require` cannot load. Node's own can.
const nodeProcess = require('node:vm').runInThisContext('process');

module.exports = nodeProcess.getBuiltinModule('node:module').createRequire(__filename)('oxc-parser');
