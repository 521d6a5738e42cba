// Makes or uses a passkey, and posts the browser's answer. Its binary parts travel as base64url.
(() => {
  const form = document.querySelector("[data-passkey]");
  const button = form.querySelector("button");
  const BINARY_ANSWERS = ["clientDataJSON", "attestationObject", "authenticatorData", "signature", "userHandle"];
  const FAILURES = { InvalidStateError: "known", SecurityError: "unable", NotSupportedError: "unable" };

  const toBytes = (text) => Uint8Array.from(atob(text.replace(/-/g, "+").replace(/_/g, "/")), (c) => c.charCodeAt(0));
  const toText = (buffer) =>
    btoa(String.fromCharCode(...new Uint8Array(buffer)))
      .replace(/\+/g, "-")
      .replace(/\//g, "_")
      .replace(/=/g, "");

  function options() {
    const { publicKey } = JSON.parse(document.getElementById("passkey-options").textContent);
    publicKey.challenge = toBytes(publicKey.challenge);
    for (const named of [publicKey.user ?? [], publicKey.allowCredentials ?? [], publicKey.excludeCredentials ?? []].flat()) {
      named.id = toBytes(named.id);
    }
    return { publicKey };
  }

  function asJson({ id, type, rawId, response }) {
    const parts = BINARY_ANSWERS.filter((name) => response[name]).map((name) => [name, toText(response[name])]);
    return JSON.stringify({ id, type, rawId: toText(rawId), response: Object.fromEntries(parts) });
  }

  function showFailure(failure) {
    for (const notice of form.querySelectorAll("[data-failure]")) notice.hidden = notice.dataset.failure !== failure;
  }

  if (!window.PublicKeyCredential) return showFailure("unable");
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    showFailure(null);
    button.disabled = true;
    try {
      form.elements.credential.value = asJson(await navigator.credentials[form.dataset.passkey](options()));
      form.submit();
    } catch (error) {
      showFailure(FAILURES[error.name] ?? "declined");
      button.disabled = false;
    }
  });
  button.disabled = false;
})();
