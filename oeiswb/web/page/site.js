// Ctrl+Enter searches. So does Enter in the small box, which is a textarea to keep pasted rows.
document.addEventListener("keydown", (event) => {
  const box = event.target;
  if (event.key !== "Enter" || !box.matches("textarea")) return;
  if (event.ctrlKey || event.metaKey || (box.matches(".one-line") && !event.shiftKey)) {
    event.preventDefault();
    box.form.requestSubmit();
  }
});

async function* messages(address) {
  const reader = (await fetch(address)).body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part; !(part = await reader.read()).done; ) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop();
    yield* lines.filter(Boolean).map((line) => JSON.parse(line));
  }
}

// Each message has all the explanations so far. Those that are unchanged stay in place, and so
// keep the keyboard's focus.
const sourceOf = new WeakMap();

function update(place, html) {
  const fresh = document.createElement("template");
  fresh.innerHTML = html;
  // A warning about the input may stand at the top of the page already.
  const said = Array.from(document.querySelectorAll("main > .notice"), (p) => p.textContent);
  fresh.content.querySelectorAll(".notice").forEach((p) => said.includes(p.textContent) && p.remove());
  const old = Array.from(place.children);
  const wanted = Array.from(fresh.content.children, (element) => {
    sourceOf.set(element, element.outerHTML);
    return old.find((other) => sourceOf.get(other) === element.outerHTML) ?? element;
  });
  old.filter((element) => !wanted.includes(element)).forEach((element) => element.remove());
  wanted.forEach((element, k) => {
    if (place.children[k] !== element) place.insertBefore(element, place.children[k] ?? null);
  });
}

async function follow(section) {
  const status = section.querySelector("[role=status]");
  section.setAttribute("aria-busy", "true");
  let end = '<p class="notice">The server stopped answering. Start it, and reload this page.</p>';
  try {
    for await (const message of messages(section.dataset.live)) {
      if ("html" in message) update(section.querySelector(".found"), message.html);
      else end = message.end;
    }
  } catch {
    // `end` says so already
  }
  status.innerHTML = end;
  section.classList.toggle("complete", !end);
  section.removeAttribute("aria-busy");
}

document.querySelectorAll("[data-live]").forEach(follow);
