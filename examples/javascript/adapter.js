// whp check shuffle -- node examples/javascript/adapter.js
const serve = require("./serve.js");

function shuffle(items) {
  for (let last = items.length - 1; last > 0; last--) {
    const chosen = Math.floor(Math.random() * (last + 1));
    [items[last], items[chosen]] = [items[chosen], items[last]];
  }
  return items;
}

serve("Fisher-Yates in JavaScript", {
  shuffle: ({ items }) => shuffle(items),
  sample: ({ items, k }) => shuffle(items).slice(0, k),
});
