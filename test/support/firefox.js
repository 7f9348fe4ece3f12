// A headless Firefox: the one that FIREFOX names, or else Debian's, installed now if it is missing.
import { firefox } from "playwright-core";
import which from "which";
import { needDebianPackages } from "../../scripts/debian.mjs";

export function launchFirefox() {
  if (!process.env.FIREFOX) needDebianPackages({ "firefox-esr": "firefox-esr fonts-dejavu-core" });
  return firefox.launch({
    // This channel speaks WebDriver BiDi. The usual one needs Playwright's own build of Firefox.
    // playwright-core is pinned at 1.64, because 1.65 and 1.66 send a command that Firefox 157 lacks.
    channel: "moz-firefox",
    executablePath: which.sync(process.env.FIREFOX || "firefox-esr"),
    // The tests use 127.0.0.1 alone, and without names Firefox cannot reach its own services.
    firefoxUserPrefs: { "network.dns.disabled": true },
  });
}
