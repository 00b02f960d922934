//! Suites and their cases.

use std::{
    fs::File,
    hint::black_box,
    io::Write,
    time::{Duration, Instant},
};

use crate::{options::Options, timing};

/// A list of cases, each measured as it is declared.
#[derive(Debug)]
pub struct Suite {
    name: &'static str,
    options: Options,
    output: Option<File>,
}

impl Suite {
    /// Starts a suite with the filters and flags of the command line, and exits if they are wrong.
    pub fn from_args(name: &'static str) -> Self {
        let options = Options::parse(std::env::args().skip(1)).unwrap_or_else(|error| {
            eprintln!("{error}\nusage: {name} [FILTER…] [--quick] [--ours | --peers]");
            std::process::exit(2)
        });
        let create = |path| File::create(path).expect("the output file can be created");
        let output = options.output.as_ref().map(create);
        Self {
            name,
            options,
            output,
        }
    }

    /// Whether `--quick` was given.
    pub fn is_quick(&self) -> bool {
        self.options.quick
    }

    /// Whether the filters select `case`.
    pub fn selects(&self, case: &str) -> bool {
        self.options.selects(case)
    }

    /// Declares a case in nanoseconds an item. `body` runs only if the case is selected.
    pub fn time(&self, name: &str, body: impl FnOnce(&TimedCase<'_>)) {
        self.figure(name, "ns", |row| body(&TimedCase { row }));
    }

    /// Declares a case whose figures the suite works out itself, in a `unit` where lower is better.
    /// `body` runs only if the case is selected.
    pub fn figure(&self, name: &str, unit: &str, body: impl FnOnce(&FigureCase<'_>)) {
        if self.selects(name) {
            body(&FigureCase {
                suite: self,
                name,
                unit,
            });
        }
    }
}

/// A row of plain figures, such as bits an element.
#[derive(Debug)]
pub struct FigureCase<'a> {
    suite: &'a Suite,
    name: &'a str,
    unit: &'a str,
}

impl FigureCase<'_> {
    /// Whether this run records our figure. If not, work that only it needs can be skipped.
    pub fn wants_ours(&self) -> bool {
        !self.suite.options.skip_ours
    }

    /// Whether this run records the peers' figures. If not, they need not be built.
    pub fn wants_peers(&self) -> bool {
        !self.suite.options.skip_peers
    }

    /// Gives our figure.
    pub fn ours(&self, value: f64) {
        self.record(None, || value);
    }

    /// Gives the figure of the peer called `name`.
    pub fn peer(&self, name: &str, value: f64) {
        self.record(Some(name), || value);
    }

    fn record(&self, peer: Option<&str>, measure: impl FnOnce() -> f64) {
        if !peer.map_or(self.wants_ours(), |_| self.wants_peers()) {
            return;
        }
        let Self { suite, name, unit } = self;
        let (who, value) = (peer.unwrap_or("ours"), measure());
        assert!(value.is_finite(), "{name}: {who} measured {value}");
        eprintln!("{name:<32} {value:>14.3} {unit:<6} {who}");
        if let Some(mut output) = suite.output.as_ref() {
            let line =
                serde_json::json!({"case": name, "unit": unit, "peer": peer, "value": value});
            writeln!(output, "{line}").expect("the output file can be written");
        }
    }
}

/// A row of times. Each is the median time of one run of a routine, divided by its `items`.
///
/// What a routine returns is kept from the optimiser, and dropped after the clock stops.
#[derive(Debug)]
pub struct TimedCase<'a> {
    row: &'a FigureCase<'a>,
}

impl TimedCase<'_> {
    /// Whether this run times our routine. If not, work that only it needs can be skipped.
    pub fn wants_ours(&self) -> bool {
        self.row.wants_ours()
    }

    /// Whether this run times the peers. If not, they need not be built.
    pub fn wants_peers(&self) -> bool {
        self.row.wants_peers()
    }

    /// Times our routine, which handles `items` queries or elements a run.
    pub fn ours<T>(&self, items: usize, mut routine: impl FnMut() -> T) {
        self.measure(None, items, || (), |()| routine());
    }

    /// Times a peer's routine. A slow peer may take fewer `items` than we do.
    pub fn peer<T>(&self, name: &str, items: usize, mut routine: impl FnMut() -> T) {
        self.measure(Some(name), items, || (), |()| routine());
    }

    /// Like [`ours`](Self::ours), for a routine that uses up an input, which `prepare` makes afresh
    /// and untimed for each run. Return the input to keep its destructor out of the time.
    pub fn ours_with<I, T>(
        &self,
        items: usize,
        prepare: impl FnMut() -> I,
        routine: impl FnMut(I) -> T,
    ) {
        self.measure(None, items, prepare, routine);
    }

    /// Like [`ours_with`](Self::ours_with), for a peer.
    pub fn peer_with<I, T>(
        &self,
        name: &str,
        items: usize,
        prepare: impl FnMut() -> I,
        routine: impl FnMut(I) -> T,
    ) {
        self.measure(Some(name), items, prepare, routine);
    }

    fn measure<I, T>(
        &self,
        peer: Option<&str>,
        items: usize,
        mut prepare: impl FnMut() -> I,
        mut routine: impl FnMut(I) -> T,
    ) {
        let FigureCase { suite, name, .. } = self.row;
        let label = [suite.name, name, peer.unwrap_or("ours")];
        let mut run = || time_once(prepare(), &mut routine);
        self.row.record(peer, || {
            timing::median_nanoseconds(label, suite.is_quick(), &mut run) / items as f64
        });
    }
}

/// Not inlined, so that a profile shows the timed code apart from its set-up.
#[inline(never)]
fn time_once<I, T>(input: I, routine: &mut impl FnMut(I) -> T) -> Duration {
    let start = Instant::now();
    let _output = black_box(black_box(routine)(black_box(input)));
    start.elapsed()
}
