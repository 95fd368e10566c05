// Finding a fleet among many.

const goToFleet = document.getElementById("go-to-fleet");
goToFleet.addEventListener("change", () => {
  document.getElementById(goToFleet.value)?.scrollIntoView();
  goToFleet.value = "";
});

const findFleet = document.getElementById("find-fleet");
findFleet?.addEventListener("input", () => {
  const wanted = findFleet.value.trim().toLowerCase();
  const rows = [...document.querySelectorAll("#fleets tbody tr")];
  for (const row of rows) row.hidden = !row.querySelector("a").textContent.toLowerCase().includes(wanted);
  document.getElementById("no-fleet-found").hidden = rows.some((row) => !row.hidden);
});
findFleet?.addEventListener("keydown", (event) => {
  if (event.key === "Enter") document.querySelector("#fleets tbody tr:not([hidden]) a")?.click();
});
