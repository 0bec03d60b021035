//! Labels that differ, for formats that let names repeat.

use rustc_hash::FxHashMap;

/// The labels given out so far, each with the last number that was added to it.
#[derive(Default)]
pub struct UniqueLabels(FxHashMap<String, usize>);

impl UniqueLabels {
    /// `name` if it is free, and otherwise `name (2)`, `name (3)` and so on.
    pub fn claim(&mut self, name: &str) -> String {
        let mut label = name.to_owned();
        while self.0.contains_key(&label) {
            let number = self.0.entry(name.to_owned()).or_default();
            *number += 1;
            label = format!("{name} ({number})");
        }
        self.0.insert(label.clone(), 1);
        label
    }
}
