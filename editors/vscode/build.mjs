// Bundles the extension into dist/, or with --tests its unit tests into out/.
import { cpSync, readFileSync, rmSync, writeFileSync, readdirSync } from "node:fs";
import { build } from "esbuild";

const common = { bundle: true, platform: "node", target: "node18", external: ["vscode"] };

if (process.argv.includes("--tests")) {
  await build({ ...common, entryPoints: ["test/units.test.ts"], outdir: "out" });
} else {
  rmSync("dist", { recursive: true, force: true });
  const options = { ...common, entryPoints: ["src/extension.ts"], outdir: "dist", minify: true, metafile: true };
  const { metafile } = await build(options);
  const katex = "node_modules/katex/dist";
  cpSync(`${katex}/katex.min.css`, "dist/katex.min.css");
  cpSync(`${katex}/fonts`, "dist/fonts", { recursive: true, filter: (path) => !/\.(ttf|woff)$/.test(path) });
  writeFileSync("dist/third-party-notices.txt", notices(Object.keys(metafile.inputs)));
}

// The bundled packages ask that their notices travel with them.
function notices(inputs) {
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/[^/]+/) ?? []));
  return [...folders]
    .flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => /^licen[cs]e/i.test(name))
        .map((name) => `${folder.split("/").pop()}\n\n${readFileSync(`${folder}/${name}`, "utf8")}`),
    )
    .join("\n\n");
}
