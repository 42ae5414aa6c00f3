// An `import` of the package has Node scan its 9 MB for exports, on every start.
import ts = require('typescript-api');

export = ts;
