// Projects that build through a mirror, on real versions of ReScript and on a simulated 13.
import fs from "node:fs";
import path from "node:path";
import { modulesOf } from "./packages.js";
import { Folder, installedProject } from "./project.js";

/** Gives its version as 13, and starts its build tool without the table or our variable. */
function thirteen(options) {
  const folder = installedProject({}, options);
  const manifest = JSON.parse(folder.read("node_modules/rescript/package.json"));
  folder.write({
    "node_modules/rescript/package.json": { ...manifest, version: "13.0.0" },
    "node_modules/rescript/cli/common/bins.js": `delete process.env.RESCRIPT_BSC_EXE;
      export const rescript_exe = import.meta.dirname + "/../../../@rescript/${process.platform}-${process.arch}/bin/rescript.exe";`,
  });
  return folder;
}

function linked(version, options) {
  const folder = new Folder({}, options);
  fs.mkdirSync(folder.path("node_modules"));
  for (const name of ["rescript", "@rescript"].filter((one) =>
    fs.existsSync(`${modulesOf(version)}/${one}`),
  ))
    fs.symlinkSync(`${modulesOf(version)}/${name}`, folder.path(`node_modules/${name}`));
  // Server 1.58 asks this command for the version.
  fs.mkdirSync(folder.path("node_modules/.bin"));
  fs.symlinkSync(
    path.relative(folder.path("node_modules/.bin"), folder.script("rescript")),
    folder.path("node_modules/.bin/rescript"),
  );
  return folder;
}

export const ROUTES = {
  10.1: {
    make: (options) => linked("10.1", options),
    isNinja: true,
    build: ["build", "-with-deps"],
  },
  11.1: { make: (options) => linked("11.1", options), isNinja: true, isForced: true },
  12.3: { make: (options) => linked("12.3", options), isForced: true },
  "rescript-legacy": {
    make: (options) => linked("12.2", options),
    isNinja: true,
    isForced: true,
    name: "rescript-legacy",
  },
  "a simulated 13": { make: thirteen },
};

/** `folder.ours(verb)` goes through the mirror, and `folder.theirs(verb)` runs ReScript alone. */
export function mirrorProject(route, files, config, options) {
  const { make, isNinja, isForced, name = "rescript", build = ["build"] } = ROUTES[route];
  const folder = make(options);
  folder.configOf = ({ dependencies, ...more } = {}) => ({
    name: "project",
    sources: { dir: "src", subdirs: true },
    "package-specs": { module: "commonjs", "in-source": true },
    suffix: ".bs.js",
    warnings: { number: "-3" },
    [isNinja ? "bs-dependencies" : "dependencies"]: dependencies,
    ...more,
  });
  folder.configName = route === "10.1" ? "bsconfig.json" : "rescript.json";
  folder.write({
    "package.json": { name: "project" },
    [folder.configName]: folder.configOf(config),
    ...files,
  });
  if (isForced) folder.env.RESCRIPT_INFIX_MIRROR = "1";
  folder.argsFor = (verb) => [
    ...(name === "rescript" ? [] : ["exec", "--", name]),
    ...(verb === "build" ? build : [verb]),
  ];
  folder.ours = (verb = "build", more) => folder.run(folder.argsFor(verb), more);
  folder.theirs = (verb = "build", more) =>
    folder.plain([name, ...(verb === "build" ? build : [verb])], more);
  /** The folders in the cache, one for each workspace that has a mirror. */
  folder.homes = () => {
    const cache = path.join(folder.env.XDG_CACHE_HOME, "rescript-infix");
    return fs.existsSync(cache) ? fs.readdirSync(cache).map((one) => path.join(cache, one)) : [];
  };
  folder.inMirror = (entry) => path.join(folder.homes()[0] ?? "/", "mirror", folder.path(entry));
  /** Adds a package at `at`, and links to it from the node_modules in `from` unless it is installed. */
  folder.addPackage = (at, sources, more, from = ".") => {
    const own = path.basename(at);
    folder.write({
      [`${at}/package.json`]: { name: own },
      [`${at}/${folder.configName}`]: folder.configOf({ name: own, ...more }),
      ...Object.fromEntries(Object.entries(sources).map(([file, text]) => [`${at}/${file}`, text])),
    });
    if (!at.includes("node_modules")) folder.link(at, from);
  };
  folder.link = (at, from) => {
    const modules = folder.path(`${from}/node_modules`);
    fs.mkdirSync(modules, { recursive: true });
    fs.symlinkSync(path.relative(modules, folder.path(at)), path.join(modules, path.basename(at)));
  };
  folder.writeScript = (file, text) => {
    folder.write({ [file]: `#!/bin/sh\n${text}\n` });
    fs.chmodSync(folder.path(file), 0o755);
  };
  return folder;
}
