// Starts the page, and decides where its source comes from: the menu or the address.
import { byId, element } from "./dom.ts";
import { Editors } from "./editors.ts";
import { fragmentFor, sourceIn } from "./link.ts";

/** The build fills this in, from `readExamples`. */
declare const EXAMPLES: Record<string, { name: string; source: string }[]>;

/** Browsers limit how often a page may change its address, so that waits for a pause in typing. */
const PAUSE_MS = 300;

const examples = Object.values(EXAMPLES).flat();
const menu = byId<HTMLSelectElement>("examples");
const editors = new Editors(sourceChanged);
let pendingSave: number | undefined;

const say = (message: string): void => byId("message").replaceChildren(message);

/** The menu's first option stands for any source that is not an example. */
function selectInMenu(): void {
  menu.selectedIndex = examples.findIndex(({ source }) => source === editors.text) + 1;
}

function sourceChanged(): void {
  selectInMenu();
  say("");
  clearTimeout(pendingSave);
  pendingSave = setTimeout(saveInAddress, PAUSE_MS);
}

/** Says whether the address now holds the source. */
async function saveInAddress(): Promise<boolean> {
  clearTimeout(pendingSave);
  const [{ text }, { hash }] = [editors, location];
  const fragment = await fragmentFor(text);
  if (text !== editors.text || hash !== location.hash) return false;
  history.replaceState(null, "", fragment ?? location.pathname + location.search);
  if (!fragment) say("This source is too large for a link, so the address does not hold it.");
  return fragment !== undefined;
}

async function copyLink(): Promise<void> {
  if (!(await saveInAddress())) return;
  try {
    await navigator.clipboard.writeText(location.href);
    say("The link is copied.");
  } catch {
    say("The browser did not allow copying. Copy the link from the address bar.");
  }
}

async function openAddress(): Promise<void> {
  clearTimeout(pendingSave);
  const { hash } = location;
  const found = hash ? await sourceIn(hash) : examples[0];
  if (hash !== location.hash) return;
  // A bad link leaves any work in the editor as it is.
  editors.open("source" in found ? found.source : editors.text || examples[0].source);
  selectInMenu();
  say("fault" in found ? found.fault : "");
}

for (const [label, group] of Object.entries(EXAMPLES)) {
  const options = group.map(({ name }) => new Option(name));
  menu.append(Object.assign(element("optgroup", "", ...options), { label }));
}
menu.addEventListener("change", () => {
  editors.open(examples[menu.selectedIndex - 1].source);
  sourceChanged();
});
byId("copy").addEventListener("click", copyLink);
addEventListener("hashchange", openAddress);
void openAddress();
