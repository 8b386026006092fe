import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { cpuQuota } from "./resources.ts";

test.each([
  ["none", "0::/job\n", { "job/cpu.max": "max 100000\n" }, Infinity],
  [
    "a parent's, in version 2",
    "0::/job/step\n",
    { "job/cpu.max": "250000 100000\n", "job/step/cpu.max": "max 100000\n" },
    2.5,
  ],
  ["a container's own root", "0::/\n", { "cpu.max": "300000 100000\n" }, 3],
  [
    "version 1",
    "5:cpuset:/other\n4:cpu,cpuacct:/job\n",
    {
      "cpu,cpuacct/job/cpu.cfs_quota_us": "200000\n",
      "cpu,cpuacct/job/cpu.cfs_period_us": "50000\n",
      "cpu,cpuacct/cpu.cfs_quota_us": "-1\n",
    },
    4,
  ],
])("the quota of a control group: %s", (_, memberships, files, cores) => {
  const mount = mkdtempSync(join(tmpdir(), "cgroup-"));
  onTestFinished(() => rmSync(mount, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(mount, name)), { recursive: true });
    writeFileSync(join(mount, name), text);
  }
  expect(cpuQuota(memberships, mount)).toBe(cores);
});
