// Starts the page, and decides where its source comes from: the menu, a draft or the address.
// Each entry in the tab's history holds the id of its draft, as its state.
import { byId } from "./dom.ts";
import { drafts, keepDraft, newDraftId } from "./drafts.ts";
import { Editors } from "./editors.ts";
import { fragmentFor, sourceIn } from "./link.ts";
import { examples, exampleWith, Menu } from "./menu.ts";

/** Browsers limit how often a page may change its address, so that waits for a pause in typing. */
const PAUSE_MS = 300;

const menu = new Menu(pick);
const editors = new Editors(sourceChanged);
let pendingSave: number | undefined;
let hasOpened = false;

const say = (message: string): void => byId("message").replaceChildren(message);

function keepSource(): void {
  if (history.state === null) history.replaceState(newDraftId(), "");
  keepDraft(history.state, editors.text);
  menu.show(editors.text);
}

function explain(source: string): void {
  byId("explanation").innerHTML = exampleWith(source)?.explanation ?? "";
}

function sourceChanged(): void {
  // An explanation stays while its example is edited, but not when Undo brings another source back.
  if ([...drafts().values()].includes(editors.text)) explain(editors.text);
  keepSource();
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
  history.replaceState(history.state, "", fragment ?? location.pathname + location.search);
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

/** Opening a draft cannot be undone, since that would write another source over the draft. */
function open(source: string, { isDraft }: { isDraft: boolean }): void {
  editors.open(source, { canUndo: hasOpened && !isDraft });
  hasOpened = true;
  explain(source);
}

function pick(source: string, draft?: number): void {
  history.pushState(draft ?? newDraftId(), "");
  open(source, { isDraft: draft !== undefined });
  sourceChanged();
}

async function openEntry(): Promise<void> {
  clearTimeout(pendingSave);
  const [{ hash }, { state }] = [location, history];
  const draft = drafts().get(state);
  if (draft !== undefined) {
    open(draft, { isDraft: true });
    return sourceChanged();
  }
  const found = hash ? await sourceIn(hash) : examples[0];
  if (hash !== location.hash || state !== history.state) return;
  say("fault" in found ? found.fault : "");
  if ("source" in found) {
    open(found.source, { isDraft: false });
    keepSource();
  } else if (!hasOpened) {
    // On a page that is open already, a bad link leaves the work in the editor as it is.
    open(examples[0].source, { isDraft: false });
    menu.show(editors.text);
  }
}

byId("copy").addEventListener("click", copyLink);
// This fires for Back and Forward, and for a link that is put into the address bar.
addEventListener("popstate", openEntry);
void openEntry();
