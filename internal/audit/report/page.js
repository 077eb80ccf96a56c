function reveal() {
  const target = document.getElementById(location.hash.slice(1));
  let opened = false;
  for (let box = target?.closest("details"); box; box = box.parentElement.closest("details")) {
    opened ||= !box.open;
    box.open = true;
  }
  if (opened) target.scrollIntoView();
}
addEventListener("hashchange", reveal);
reveal();
