// The bundled libraries' licences ask to travel with their code.
import fs from "node:fs";

const packageOf = (input) => /^(.*node_modules\/(?:@[^/]+\/)?[^/]+)\//.exec(input)?.[1] ?? [];

/** Takes what esbuild says of each bundle. */
export function licencesOf(metafiles) {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const notices = [...new Set(inputs.flatMap(packageOf))].map((folder) => {
    const licence = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const name = folder.split("node_modules/").at(-1);
    return `${name}\n\n${fs.readFileSync(`${folder}/${licence}`, "utf8")}`;
  });
  return notices.join("\n\n---\n\n");
}
