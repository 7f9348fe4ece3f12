// Git holds only the sources, so this is all of the package that runs before it is built.
const path = require("node:path");

const folder = path.dirname(__dirname);
const build = "npm install --ignore-scripts && npm run build";

const installed = `This copy was installed from Git and never built, so operators are off.
Bun does not build a package from Git, and neither does an install that ignores scripts.
Make a tarball in a clone of rescript-infix, and install that file in place of the Git URL:

  ${build} && npm pack`;

const cloned = `This copy is not built yet. In ${folder}, run:

  ${build}`;

const isInstalled = folder.split(path.sep).includes("node_modules");
console.error(`rescript-infix: ${isInstalled ? installed : cloned}`);
process.exitCode = 1;
