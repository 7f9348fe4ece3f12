#!/usr/bin/env node
const [command, file = "-", ...more] = process.argv.slice(2);
const isOneFile = command === "rewrite" && !file.startsWith("-") && more.length === 0;
require(isOneFile ? "../dist/rewrite-file.cjs" : "../dist/cli.cjs");
