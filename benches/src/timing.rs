//! How often a routine is run when a suite's executable is started alone, with no turns: by
//! criterion, unless its ten samples would take too long.

use std::{
    fs,
    time::{Duration, Instant},
};

use criterion::{Criterion, SamplingMode};

use crate::paths;

/// The fewest samples that criterion takes.
const FEWEST_SAMPLES: u32 = 10;

/// Criterion shortens folder names that are longer than 64 bytes.
const LONGEST_NAME: usize = 60;

struct Budget {
    warm_up: Duration,
    measurement: Duration,
    /// A slow routine is run this often, or until `slow_time` has passed.
    slow_runs: usize,
    slow_time: Duration,
}

const QUICK: Budget = Budget {
    warm_up: Duration::from_millis(20),
    measurement: Duration::from_millis(250),
    slow_runs: 3,
    slow_time: Duration::from_secs(1),
};

const FULL: Budget = Budget {
    warm_up: Duration::from_millis(500),
    measurement: Duration::from_secs(3),
    slow_runs: 5,
    slow_time: Duration::from_secs(10),
};

/// The median of what `run` reports. `label` is the suite, the case and who is measured.
pub(crate) fn median_nanoseconds(
    label: [&str; 3],
    quick: bool,
    run: &mut dyn FnMut() -> Duration,
) -> f64 {
    let budget = if quick { QUICK } else { FULL };
    let start = Instant::now();
    let mut times = vec![run()];
    if start.elapsed() * FEWEST_SAMPLES <= budget.measurement * 2 {
        return sample_with_criterion(label, &budget, run);
    }
    while times.len() < budget.slow_runs && start.elapsed() < budget.slow_time {
        times.push(run());
    }
    times.sort_unstable();
    // Of two middle times the lower, since the first run was cold.
    times[(times.len() - 1) / 2].as_nanos() as f64
}

fn sample_with_criterion(
    label: [&str; 3],
    budget: &Budget,
    run: &mut dyn FnMut() -> Duration,
) -> f64 {
    let [suite, case, who] = label.map(folder_name);
    let folder = paths::scratch().join("criterion").join(suite);
    let mut criterion = Criterion::default()
        .output_directory(&folder)
        .sample_size(FEWEST_SAMPLES as usize)
        .nresamples(2000)
        .warm_up_time(budget.warm_up)
        .measurement_time(budget.measurement);
    criterion
        .benchmark_group(&case)
        .sampling_mode(SamplingMode::Flat)
        .bench_function(&who, |bencher| {
            bencher.iter_custom(|runs| (0..runs).map(|_| run()).sum());
        });

    let path = folder.join(case).join(who).join("new/estimates.json");
    let estimates = fs::read(path).expect("criterion saves its estimates");
    let estimates: serde_json::Value =
        serde_json::from_slice(&estimates).expect("the estimates are JSON");
    estimates["median"]["point_estimate"]
        .as_f64()
        .expect("the estimates hold a median")
}

/// A name that criterion uses for a folder as it stands.
fn folder_name(name: &str) -> String {
    name.chars()
        .map(|c| {
            if c.is_ascii_alphanumeric() {
                c.to_ascii_lowercase()
            } else {
                '-'
            }
        })
        .take(LONGEST_NAME)
        .collect()
}
