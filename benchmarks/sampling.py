"""The speed of plan design. `pip install capstat-core` adds the comparison with it."""

from importlib.util import find_spec

from benchmarks.timing import report, seconds
from spc.sampling import design_plan, design_sequential_plan, design_variables_plan


def against_capstat(ours: float) -> None:
    from capstat_core import design_single_sampling_plan

    plan = design_single_sampling_plan(0.001, 0.003)
    if (plan.sample_size, plan.acceptance_number) != (3922, 7):
        raise SystemExit(f"capstat-core designed another plan: {plan}")
    theirs = seconds(lambda: design_single_sampling_plan(0.001, 0.003), 51)
    report("The same plan by capstat-core", 1000 * theirs, "ms")
    report("Speed against capstat-core", theirs / ours, "times", at_least=3)


def main() -> None:
    design = design_plan(0.1, 0.3)
    ours = seconds(lambda: design_plan(0.1, 0.3), 51)
    report(f"Single plan for AQL 0.1% and RQL 0.3% (n = {design.n}, c = {design.accept})", 1000 * ours, "ms")
    if find_spec("capstat_core"):
        against_capstat(ours)
    else:
        print("capstat-core is not installed, so there is no comparison with it.")
    at_ppm = {
        "Single plan": lambda: design_plan(0.0001, 0.0003),
        "Single plan in a lot of 100 million": lambda: design_plan(0.0001, 0.0003, lot=10**8),
        "Double plan": lambda: design_plan(0.0001, 0.0003, kind="double"),
        "Sequential plan": lambda: design_sequential_plan(0.0001, 0.0003),
        "Variables plan, sigma unknown": lambda: design_variables_plan(0.0001, 0.0003),
    }
    for name, job in at_ppm.items():
        report(f"{name}, AQL 1 ppm and RQL 3 ppm", 1000 * seconds(job, 3), "ms", at_most=1000)


if __name__ == "__main__":
    main()
