//! Suites and their cases.

use std::{
    fs::File,
    hint::black_box,
    io::Write,
    rc::Rc,
    time::{Duration, Instant},
};

use crate::{data::Source, options::Options, timing, turns};

/// A list of cases, each measured as it is declared.
#[derive(Clone, Debug)]
pub struct Suite {
    name: &'static str,
    options: Rc<Options>,
    output: Option<Rc<File>>,
    /// What the cases read in place of their real data.
    stand_in: Option<&'static str>,
    has_peers: bool,
}

impl Suite {
    /// Starts a suite with the filters and flags of the command line, and exits if they are wrong.
    pub fn from_args(name: &'static str) -> Self {
        let options = Options::parse(std::env::args().skip(1)).unwrap_or_else(|error| {
            eprintln!("{error}\nusage: {name} [FILTER…] [--quick] [--ours | --peers]");
            std::process::exit(2)
        });
        let create = |path| File::create(path).expect("the output file can be created");
        let output = options.output.as_ref().map(create).map(Rc::new);
        Self {
            name,
            options: Rc::new(options),
            output,
            stand_in: None,
            has_peers: true,
        }
    }

    /// The same suite, for cases that read `source`. If something stands in for it, their names say
    /// so, as in `size/chr20@random-text`.
    pub fn on(&self, source: Source) -> Self {
        Self {
            stand_in: source.stand_in(),
            ..self.clone()
        }
    }

    /// The same suite, for cases that have no peer. The peers' process does not set them up.
    pub fn without_peers(&self) -> Self {
        Self {
            has_peers: false,
            ..self.clone()
        }
    }

    /// Whether `--quick` was given.
    pub fn is_quick(&self) -> bool {
        self.options.quick
    }

    fn full_name(&self, case: &str) -> String {
        match self.stand_in {
            Some(stand_in) => format!("{case}@{stand_in}"),
            None => case.to_owned(),
        }
    }

    /// Whether the filters select `case`, by its plain name or by the one that it is reported under.
    pub fn selects(&self, case: &str) -> bool {
        self.options.selects(case) || self.options.selects(&self.full_name(case))
    }

    /// Declares a case in nanoseconds an item. `body` runs only if the case is selected.
    pub fn time(&self, name: &str, body: impl FnOnce(&TimedCase<'_>)) {
        self.figure(name, "ns", |row| body(&TimedCase { row }));
    }

    /// Declares a case whose figures the suite works out itself, in a `unit` where lower is better.
    /// `body` runs only if the case is selected.
    pub fn figure(&self, name: &str, unit: &str, body: impl FnOnce(&FigureCase<'_>)) {
        if !self.selects(name) {
            return;
        }
        let name = &self.full_name(name);
        if self.options.turns {
            turns::begin_case(name, unit);
        }
        if self.has_peers || !self.options.skip_ours {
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

    /// Gives our figure, which is the same in every run or too slow to repeat.
    pub fn ours(&self, value: f64) {
        self.record(None, false, &mut || value);
    }

    /// Like [`ours`](Self::ours), for the peer called `name`.
    pub fn peer(&self, name: &str, value: f64) {
        self.record(Some(name), false, &mut || value);
    }

    /// Gives our figure afresh in each turn, such as the time of a whole command.
    pub fn ours_each_turn(&self, mut measure: impl FnMut() -> f64) {
        self.record(None, true, &mut measure);
    }

    /// Like [`ours_each_turn`](Self::ours_each_turn), for the peer called `name`.
    pub fn peer_each_turn(&self, name: &str, mut measure: impl FnMut() -> f64) {
        self.record(Some(name), true, &mut measure);
    }

    fn record(&self, peer: Option<&str>, repeats: bool, measure: &mut dyn FnMut() -> f64) {
        if !peer.map_or(self.wants_ours(), |_| self.wants_peers()) {
            return;
        }
        let Self { suite, name, unit } = self;
        let who = peer.unwrap_or("ours");
        let mut checked = || {
            let value = measure();
            assert!(value.is_finite(), "{name}: {who} measured {value}");
            value
        };
        if suite.options.turns {
            return turns::offer(peer, repeats, &mut checked);
        }
        let value = checked();
        eprintln!("{name:<32} {value:>14.3} {unit:<6} {who}");
        if let Some(mut output) = suite.output.as_deref() {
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
        let turn = Duration::from_millis(if suite.is_quick() { 20 } else { 150 });
        self.row.record(peer, true, &mut || {
            let nanoseconds = match suite.options.turns {
                true => turns::time(turn, &mut run).as_nanos() as f64,
                false => timing::median_nanoseconds(label, suite.is_quick(), &mut run),
            };
            nanoseconds / items as f64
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

#[cfg(test)]
mod tests {
    use super::*;

    fn suite(arguments: &[&str], stand_in: Option<&'static str>) -> Suite {
        let options = Options::parse(arguments.iter().map(|word| word.to_string()));
        Suite {
            name: "test",
            options: Rc::new(options.unwrap()),
            output: None,
            stand_in,
            has_peers: true,
        }
    }

    fn name_if_run(suite: &Suite) -> Option<String> {
        let mut name = None;
        suite.figure("size/chr20", "bits", |case| name = Some(case.name.into()));
        name
    }

    #[test]
    fn a_case_on_a_stand_in_says_so_and_answers_to_both_names() {
        assert_eq!(name_if_run(&suite(&[], None)).unwrap(), "size/chr20");
        for filter in ["chr20$", "@random-text"] {
            let name = name_if_run(&suite(&[filter], Some("random-text")));
            assert_eq!(name.unwrap(), "size/chr20@random-text");
        }
    }

    #[test]
    fn the_peers_skip_a_case_that_has_none() {
        assert!(name_if_run(&suite(&["--peers"], None).without_peers()).is_none());
        assert!(name_if_run(&suite(&["--ours"], None).without_peers()).is_some());
    }
}
