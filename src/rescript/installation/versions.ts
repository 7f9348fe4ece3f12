// Everything that depends on ReScript's version. Other code asks for a capability by name, as in
// `toolchain.has.analysis`. To support a version, add it to SUPPORTED and check each row below.
import { Failure } from "../../system/failure.ts";

/** Every release of 11.1 and of 12, and the pre-releases from 12.1 on. */
const SUPPORTED = [/^11\.1\.\d+$/, /^12\.\d+\.\d+$/, /^12\.[1-9]\d*\.\d+-/];

/** The versions to recommend in messages. */
export const RECOMMENDED = {
  supported: "ReScript 12, or 11.1",
  forEnable: "ReScript 12",
  tested: "ReScript 12.2 or 12.3",
};

/** Each capability, with the versions that have it. */
const CAPABILITIES = {
  /** Its programs and its runtime are packages of their own, not folders in `rescript`. */
  platformPackage: /^12\./,
  /** `rescript.exe` builds, watches and formats by itself. Otherwise a Node script drives ninja. */
  nativeBuildTool: /^12\./,
  /** It ships `rescript-editor-analysis.exe`. */
  analysis: /^12\./,
  /** The language server finds its programs through the table of paths, as `enable` needs. */
  tableForEditor: /^12\./,
  /** A build leaves `lib/rescript.lock` behind. Finding one makes it list all processes, slowly. */
  lastingLock: /^12\.[012]\./,
  /** A project can be curried or uncurried, which changes how functions are parsed. */
  curriedMode: /^11\./,
  /** Its configuration has keys that we do not read, such as `exclude`, but it can list sources. */
  sourceListing: /^11\./,
};

export type Capabilities = Record<keyof typeof CAPABILITIES, boolean>;

export function capabilitiesOf(version: string): Capabilities {
  if (!SUPPORTED.some((pattern) => pattern.test(version)))
    throw new Failure(`ReScript ${version} is not supported. Install ${RECOMMENDED.supported}.`);
  const rows = Object.entries(CAPABILITIES).map(([name, has]) => [name, has.test(version)]);
  return Object.fromEntries(rows) as Capabilities;
}
