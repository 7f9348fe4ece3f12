#!/usr/bin/env node
const { existsSync } = require("node:fs");

if (existsSync(`${__dirname}/../dist/cli.cjs`)) require("../dist/cli.cjs");
else require("./unbuilt.cjs");
