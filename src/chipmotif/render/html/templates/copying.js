// The button that copies the methods paragraph.

document.getElementById("copy-methods").addEventListener("click", async ({ target: button }) => {
  const paragraph = document.getElementById("methods"), list = document.querySelector(".references");
  const status = button.nextElementSibling;
  try {
    await navigator.clipboard.writeText([paragraph, ...list.children].map((part) => part.textContent).join("\n\n"));
    status.textContent = "Copied.";
  } catch {
    // A page that is served without HTTPS, or inside a frame, has no clipboard.
    getSelection().setBaseAndExtent(paragraph, 0, list, list.childNodes.length);
    status.textContent = "The text is selected. Press Ctrl+C or ⌘C to copy it.";
  }
});
