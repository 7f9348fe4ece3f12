// Everything that depends on ReScript's version. Other code asks for a capability by name, as in
// `toolchain.has.analysis`. To support a version, add it to SUPPORTED and check each row below.

/** Every release of 11 and of 12, and the pre-releases from 12.1 on. */
const SUPPORTED = [/^1[12]\.\d+\.\d+$/, /^12\.[1-9]\d*\.\d+-/];

/** The versions to recommend in messages. */
export const RECOMMENDED = {
  supported: "ReScript 11 or 12",
  tested: "ReScript 12.2 or 12.3",
};

/** Each capability, with the versions that have it. */
const CAPABILITIES = {
  /** We know how it runs its programs, and can stand in for them. Any other builds in a mirror. */
  standIns: /./,
  /** Its programs and its runtime are packages of their own, not folders in `rescript`. */
  platformPackage: /^12\./,
  /** `rescript.exe` builds, watches and formats by itself. Otherwise a Node script drives ninja. */
  nativeBuildTool: /^12\./,
  /** It ships `rescript-editor-analysis.exe`, and the language server finds that by itself. */
  analysis: /^12\./,
  /** A build leaves `lib/rescript.lock` behind. Finding one makes it list all processes, slowly. */
  lastingLock: /^12\.[012]\./,
  /** A project can be curried or uncurried, which changes how functions are parsed. */
  curriedMode: /^11\./,
  /** `|>` is an operator of its own. */
  pipeLast: /^11\./,
  /** Its configuration has keys that we do not read, such as `exclude`, but it can list sources. */
  sourceListing: /^11\./,
};

export type Capabilities = Record<keyof typeof CAPABILITIES, boolean>;

const isSupported = (version: string): boolean =>
  SUPPORTED.some((pattern) => pattern.test(version));

/** A version that we do not support has no capability, even if its number suggests one. */
export function capabilitiesOf(version: string): Capabilities {
  const rows = Object.entries(CAPABILITIES).map(([name, has]) => [
    name,
    isSupported(version) && has.test(version),
  ]);
  return Object.fromEntries(rows) as Capabilities;
}

/** The operators that only other versions have. Of an unknown version, we assume ReScript 12's. */
export const absentBuiltIns = ({ pipeLast }: Capabilities): string[] =>
  pipeLast ? ["%", "<<", ">>", ">>>", "&&&", "|||", "^^^"] : ["|>"];

/** Whether the build obeys `files`, `ignored-dirs` and `public`. Later versions compile every file. */
export const readsFileLists = (version: string): boolean => /^1[01]\./.test(version);

/** What a mirror must know of the build that the command of this name runs. `lib/rescript` is in a prototype for 13. */
export const traitsOf = (
  name: string,
  version: string,
): { hasOlderBuilder: boolean; stateFolders: string[] } => ({
  hasOlderBuilder: name === "rescript-legacy" || /^1[01]\./.test(version),
  stateFolders: parseInt(version) < 13 ? ["bs", "ocaml"] : ["bs", "ocaml", "rescript"],
});

/** A stand-in knows only the path of its compiler. One like `rescript/linux/bsc.exe` is 11's. */
export const capabilitiesAt = (compiler: string): Capabilities =>
  capabilitiesOf(
    /[\\/]rescript[\\/](linux|darwin|win32)(arm64)?[\\/][^\\/]+$/.test(compiler)
      ? "11.1.0"
      : "12.2.0",
  );
