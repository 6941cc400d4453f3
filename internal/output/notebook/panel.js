(id) => {
  const panel = document.getElementById(id);
  if (!panel || !globalThis.gonb_comm || globalThis.pushsumGreeted !== id) return;
  const fields = panel.querySelector("fieldset"), status = panel.querySelector("[role=status]");
  const inputs = [...panel.querySelectorAll("input, select")];
  const {cancel, done} = fields.elements;
  // Or JupyterLab would take their keys as its own commands.
  for (const field of fields.elements) field.dataset.lmSuppressShortcuts = "true";

  const send = (event = "") => {
    globalThis.pushsumSerial = (globalThis.pushsumSerial ?? 0) + 1;
    globalThis.gonb_comm?.send(id, JSON.stringify({
      Serial: pushsumSerial, Positions: inputs.map((input) => +input.value), Hidden: document.hidden, Event: event,
    }));
  };
  for (const input of inputs) input.addEventListener("input", () => {
    if (input.dataset.values) input.ariaValueText = input.nextElementSibling.textContent = input.dataset.values.split(" ")[input.value];
    send();
  });
  cancel.addEventListener("click", () => send("cancel"));
  done.addEventListener("click", () => send("done"));
  panel.addEventListener("keydown", (event) => event.key === "Escape" && send("cancel"));

  const life = new AbortController();
  document.addEventListener("visibilitychange", () => send(), {signal: life.signal});
  addEventListener("pagehide", () => send("gone"), {signal: life.signal});
  const heartbeat = setInterval(() => {
    if (panel.isConnected) return send();
    clearInterval(heartbeat);
    life.abort();
  }, 2000);

  panel.markBusy = (busy) => {
    if (!busy && document.activeElement === cancel) inputs[0].focus();
    cancel.disabled = !busy;
    status.innerHTML = busy ? `<progress class="pushsum-busy" style="vertical-align:middle"></progress> Working. The results below are for an earlier choice.` : "";
  };
  panel.markBusy(false);
  fields.disabled = false;
  fields.style.display = "flex";
}
