// A headless Chromium: the one that CHROMIUM names, the one on PATH, or else Debian's, installed now.
import { chromium } from "playwright-core";
import which from "which";
import { needDebianPackages } from "../../scripts/debian.mjs";

export function launchChromium() {
  if (!process.env.CHROMIUM) needDebianPackages({ chromium: "chromium fonts-dejavu-core" });
  return chromium.launch({
    executablePath: which.sync(process.env.CHROMIUM || "chromium"),
    // Playwright itself turns off the browser's background networking, updates and sync.
    args: ["--disable-gpu", "--disable-quic"],
  });
}
