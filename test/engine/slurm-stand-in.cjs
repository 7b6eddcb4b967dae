// Stands in for sbatch, squeue, scancel and scontrol, with the faults of a busy site that one idle node cannot show.
// SITE names a folder whose site.json holds the faults and the queue. Each look at the queue runs two jobs.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");

const [command, ...args] = process.argv.slice(2);
const path = `${process.env.SITE}/site.json`;
const site = { jobs: [], calls: [], mostQueued: 0, ...JSON.parse(fs.readFileSync(path, "utf8")) };
const option = (name) => args.find((it) => it.startsWith(`--${name}=`))?.slice(name.length + 3);
const pending = () => site.jobs.filter(({ state }) => state === "PENDING");
process.on("exit", () => {
  fs.writeFileSync(`${path}.new`, JSON.stringify(site));
  fs.renameSync(`${path}.new`, path);
});
function refuse(message) {
  console.error(`${command}: error: ${message}`);
  process.exit(1);
}

site.calls.push([command, ...args].join(" "));
const fault = site.faults?.[command]?.shift();
const timeOut = () => refuse("Socket timed out on send/recv operation");
if (fault === "unheard") timeOut();

if (command === "sbatch") {
  const count = Number(/^0-(\d+)/.exec(option("array"))[1]) + 1;
  if (pending().length + count > (site.limit ?? 1e6))
    refuse(
      `${site.reason ?? ""}\nJob violates accounting/QOS policy (job submit limit, user's size and/or time limits)`,
    );
  const [array, script] = [100 + site.calls.length, fs.readFileSync(0, "utf8")];
  const jobs = Array.from({ length: count }, (_, index) => ({
    array,
    index,
    name: option("job-name"),
    script,
    state: "PENDING",
  }));
  site.jobs.push(...(site.late ?? []), ...(fault === "late" ? [] : jobs));
  site.late = fault === "late" ? jobs.map((job) => ({ ...job, held: true })) : [];
  site.mostQueued = Math.max(site.mostQueued, pending().length);
  if (fault) timeOut();
  console.log(site.cluster ? `${array};${site.cluster}` : array);
}

const onTheirCluster = option("clusters") === site.cluster;
if (command === "scancel" && onTheirCluster) {
  for (const job of pending())
    if (args.includes(`${job.array}`) || args.includes(`${job.array}_${job.index}`)) job.state = "CANCELLED";
}
if (command === "squeue" && onTheirCluster) {
  const records = `${process.cwd()}/artifacts/.store/results`;
  if (site.hidden !== undefined && --site.hidden === 0) fs.renameSync(`${records}.unseen`, records);
  for (const job of pending()
    .filter((it) => !site.held && !it.held)
    .slice(0, 2)) {
    spawnSync("sh", ["-c", job.script], { env: { ...process.env, SLURM_ARRAY_TASK_ID: job.index } });
    job.state = "COMPLETED";
    // The result is out of sight for three more looks, in which Slurm no longer knows the job.
    if (site.slowFiles) fs.renameSync(records, `${records}.unseen`);
    if (site.slowFiles) site.hidden = 3;
  }
  if (site.cluster) console.log(`CLUSTER: ${site.cluster}`);
  const asked = (name) => site.listsAll || option("name").split(",").includes(name);
  const shown = site.jobs.filter(({ name }) => asked(name) && !(site.hidden < 3));
  for (const { name, array, index, state } of shown) console.log(`${name}|${array}|${index}|${state}|None`);
}
