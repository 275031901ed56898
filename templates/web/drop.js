/**
 * The whole window takes a drop: beside a zone, the browser would leave the page to show the file.
 * `onFiles` also gets the zone that was hit, if any.
 */
export function takeDrops(zones, onFiles) {
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      const hit = event.target.closest?.(zones);
      for (const zone of document.querySelectorAll(zones)) {
        zone.classList.toggle("over", type === "dragover" && (!hit || zone === hit));
      }
      if (type === "drop" && event.dataTransfer.files.length) onFiles([...event.dataTransfer.files], hit);
    });
  }
}
