//! Each contest as a criterion group. `cargo bench -p touton-benches -- fill` runs some of them.

use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput};

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    for contest in touton_benches::contests() {
        let mut group = criterion.benchmark_group(contest.name);
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(contest.units));
        for mut entrant in contest.entrants {
            group.bench_function(entrant.name, |bencher| bencher.iter(&mut entrant.run));
        }
        group.finish();
    }
    criterion.final_summary();
}
