// Shows the house style in its preview as it is typed. The server checks everything again.
(() => {
  const fields = document.getElementById("style").elements;
  const preview = document.getElementById("preview");
  const logos = preview.querySelectorAll(".sample-logo");
  const savedLogo = logos[0].hidden ? "" : logos[0].src;

  function channelsOf(typed) {
    const digits = /^#?([0-9a-f]{3}|[0-9a-f]{6})$/i.exec(typed.trim())?.[1];
    const pairs = digits?.length === 3 ? [...digits].map((digit) => digit + digit) : digits?.match(/../g);
    return pairs?.map((pair) => parseInt(pair, 16));
  }

  function contrastWithWhite(channels) {
    const shares = channels.map((channel) => channel / 255);
    const [red, green, blue] = shares.map((one) => (one <= 0.04045 ? one / 12.92 : ((one + 0.055) / 1.055) ** 2.4));
    return 1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05);
  }

  function paint(channels) {
    const dimmed = channels.map((channel) => Math.floor((channel * preview.dataset.atNight) / 100));
    preview.style.setProperty("--house", `rgb(${channels})`);
    preview.style.setProperty("--night", fields.colour.value.trim() ? `rgb(${dimmed})` : "");
  }

  function showColour() {
    const typed = fields.colour.value.trim();
    const channels = channelsOf(typed || fields.colour.placeholder);
    const isPale = Boolean(channels) && contrastWithWhite(channels) < Number(preview.dataset.leastContrast);
    document.getElementById("too-pale").hidden = !isPale;
    preview.classList.toggle("uncoloured", !typed);
    if (channels && !isPale) paint(channels);
  }

  function showLogo() {
    const [file] = fields.logo.files;
    const kept = fields.without_logo?.checked ? "" : savedLogo;
    const address = ["image/png", "image/jpeg"].includes(file?.type) ? URL.createObjectURL(file) : kept;
    for (const logo of logos) Object.assign(logo, { hidden: !address, src: address || "data:," });
  }

  for (const shown of preview.querySelectorAll("[data-shows]")) {
    const field = fields[shown.dataset.shows];
    const show = () => (shown.textContent = field.value.trim());
    field.addEventListener("input", show);
    show();
  }
  fields.colour.addEventListener("input", showColour);
  fields.logo.addEventListener("change", showLogo);
  fields.without_logo?.addEventListener("change", showLogo);
  paint(channelsOf(preview.dataset.colour));
  showColour();
})();
