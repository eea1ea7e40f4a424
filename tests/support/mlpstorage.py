#!/usr/bin/env python3
"""Stands in for mlpstorage: does real I/O in phases, and leaves the files that it and DLIO would.

CACHED lists the phases that are read without first dropping the data from the page cache, such as "2.3" for the third
phase of the second loop.
"""
import argparse, datetime, json, os, time

SIZE, PHASES = 32 << 20, 12
parser = argparse.ArgumentParser()
parser.add_argument("words", nargs="*")
for flag in ("--data-dir", "--checkpoint-folder", "--results-dir"):
    parser.add_argument(flag)
parser.add_argument("--loops", type=int, default=1)
args = parser.parse_args()
kind, data = args.words[0], args.data_dir or args.checkpoint_folder


def timed(action, *arguments):
    start = datetime.datetime.now().isoformat()
    action(*arguments)
    time.sleep(0.15)
    return {"start": start, "end": datetime.datetime.now().isoformat()}


def write(path):
    with open(path, "wb") as file:
        file.write(os.urandom(1 << 20) * (SIZE >> 20))
        os.fsync(file.fileno())


def read(path, phase):
    is_cached = phase in os.environ.get("CACHED", "").split()
    with open(path, "rb", buffering=0) as file:
        if not is_cached:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
        while file.read(1 << 20):
            time.sleep(0.002)
    # A cached phase need not be the fastest.
    if is_cached:
        time.sleep(0.1)


for loop in range(1, args.loops + 1):
    numbers, start = range(1, PHASES + 1), datetime.datetime.now().isoformat()
    if kind == "training":
        stats = {n: timed(read, f"{data}/dataset", f"{loop}.{n}") for n in numbers}
    else:
        os.makedirs(data, exist_ok=True)
        saves = {f"save_ckpt{n}": timed(write, f"{data}/{n}") for n in numbers}
        stats = {1: saves | {f"load_ckpt{n}": timed(read, f"{data}/{n}", f"{loop}.{n}") for n in numbers}}
    parameters = {"dataset": {"num_files_train": 1, "record_length_bytes": SIZE}, "train": {"epochs": PHASES}}
    files = {
        f"{kind}_metadata.json": {"benchmark_type": kind, "command": "run", "verification": "CLOSED", "parameters": parameters, "args": vars(args)},
        "summary.json": {"start": start, "end": datetime.datetime.now().isoformat(), "num_hosts": 1, "metric": {"checkpoint_size_GB": SIZE / 2**30}},
        "0_per_epoch_stats.json": stats,
    }
    directory = f"{args.results_dir}/{kind}/run/{time.time_ns()}"
    os.makedirs(directory)
    for name, content in files.items():
        with open(f"{directory}/{name}", "w") as file:
            json.dump(content, file)
