//! Games that move, and `--after`, in every command but `play`.

mod after;
mod commands;
mod files;
mod rejections;

use crate::support::Sandbox;

macro_rules! cases {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../cases/moving/", $name, ".deduce")))),*]
    };
}

/// A folder with some of the games of `cases/moving`.
pub fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, rules) in cases!("dear-yes", "flaky", "fox", "majority", "two-boards") {
        sandbox.write(&format!("{name}.deduce"), rules);
    }
    sandbox
}
