//! The progress bars of long work, on a terminal only.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use deduce_strategy::{Decimal, Progress, Reporter, Strategy};
use indicatif::{ProgressBar, ProgressStyle};

/// Work that is over sooner shows no bar.
const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

const WITH_BAR: &str = "{spinner} {prefix} {elapsed} [{bar:16}] {wide_msg}";

/// Draws until it is dropped.
pub struct Bar {
    bounds: Arc<Mutex<Option<Progress>>>,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Bar {
    /// `unit` is any number in the units of the bounds.
    pub fn start(strategy: Strategy, unit: Decimal) -> Option<Self> {
        if !std::io::stderr().is_terminal() {
            return None;
        }
        let (bounds, (end, ended)) = (Arc::new(Mutex::new(None)), mpsc::channel());
        let latest: Arc<Mutex<Option<Progress>>> = bounds.clone();
        let painter = thread::spawn(move || {
            let bar = ProgressBar::new(0).with_prefix(strategy.name());
            let (mut wait, mut widest) = (DELAY, 0);
            while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                wait = TICK;
                let Some(Progress { lower, upper, done, .. }) =
                    latest.lock().ok().and_then(|now| *now)
                else {
                    bar.set_style(style("{spinner} {prefix} {elapsed}"));
                    bar.tick();
                    continue;
                };
                // Where the search cannot tell how far its proof is, the bar shows how much of the
                // gap has closed.
                let gap = upper.saturating_sub(lower);
                widest = gap.max(widest);
                bar.set_style(style(WITH_BAR));
                bar.set_length(done.map_or(widest, |_| 1000));
                bar.set_position(done.map_or(widest - gap, u64::from));
                let [lower, upper] = [lower, upper].map(|bound| unit.with_units(bound));
                let done = done.map(|done| format!("{}.{}%, ", done / 10, done % 10));
                let done = done.unwrap_or_default();
                bar.set_message(format!("{done}at least {lower}, best {upper}"));
            }
            if wait == TICK {
                bar.finish_and_clear();
            }
        });
        Some(Self { bounds, painter: Some((end, painter)) })
    }

    pub fn reporter(&self) -> Reporter {
        let bounds = self.bounds.clone();
        Arc::new(move |progress| bounds.lock().iter_mut().for_each(|now| **now = Some(progress)))
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is fixed").progress_chars("=> ")
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some((end, painter)) = self.painter.take() {
            drop(end);
            let _ = painter.join();
        }
    }
}

/// Shows which share of some work is done, until it is dropped.
pub struct Share {
    bar: Option<ProgressBar>,
    start: Instant,
}

impl Share {
    pub fn new(work: &'static str) -> Self {
        let bar = || ProgressBar::new(1000).with_style(style(WITH_BAR)).with_prefix(work);
        Self { bar: std::io::stderr().is_terminal().then(bar), start: Instant::now() }
    }

    fn shown(&self) -> Option<&ProgressBar> {
        self.bar.as_ref().filter(|_| self.start.elapsed() > DELAY)
    }

    pub fn show(&self, share: f64, message: impl FnOnce() -> String) {
        if let Some(bar) = self.shown() {
            bar.set_position((share * 1000.0) as u64);
            bar.set_message(message());
        }
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.shown().into_iter().for_each(ProgressBar::finish_and_clear);
    }
}
