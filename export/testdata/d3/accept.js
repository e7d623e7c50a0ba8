// Feeds each file of a folder, unchanged, to d3-cloud with its default font sizes.
const assert = require("node:assert");
const fs = require("node:fs");
const path = require("node:path");
const { createCanvas } = require("@napi-rs/canvas");
const cloud = require("d3-cloud");

const folder = process.argv[2];
const names = fs.readdirSync(folder);
let done = 0;
for (const name of names) {
  const words = JSON.parse(fs.readFileSync(path.join(folder, name), "utf8"));
  cloud().size([1600, 1600]).canvas(() => createCanvas(1, 1)).random(() => 0.5).words(words)
    .on("end", placed => {
      assert.equal(placed.length, words.length, `${name}: words were dropped`);
      assert.equal(placed[0].size, 48);
      assert.ok(placed.every(word => word.size >= 8), `${name}: a word is too small to read`);
      done++;
    })
    .start();
}
process.on("exit", () => assert.ok(done > 0 && done === names.length, "a layout did not end"));
