//! The package managers that set-up can drive.

use crate::shell;

/// A package manager.
pub struct Manager {
    program: &'static str,
    /// Fetches its index, which a fresh machine lacks.
    update: Option<&'static str>,
    install: &'static str,
    pub needs_root: bool,
}

/// Those of Debian, Fedora, Arch, openSUSE, Alpine and macOS.
pub const MANAGERS: [Manager; 6] = [
    Manager {
        update: Some("update"),
        ..Manager::new("apt-get", "install -y --no-install-recommends")
    },
    Manager::new("dnf", "install -y"),
    Manager::new("pacman", "-S --needed --noconfirm"),
    Manager::new("zypper", "--non-interactive install"),
    Manager::new("apk", "add"),
    Manager { needs_root: false, ..Manager::new("brew", "install") },
];

impl Manager {
    const fn new(program: &'static str, install: &'static str) -> Self {
        Self { program, update: None, install, needs_root: true }
    }

    /// Whether this machine has it.
    pub fn is_present(&self) -> bool {
        shell::find_program(self.program).is_some()
    }

    /// The command lines that install `packages`.
    pub fn steps(&self, packages: &str, through_sudo: bool) -> Vec<String> {
        let program = format!("{}{}", if through_sudo { "sudo " } else { "" }, self.program);
        let update = self.update.map(|update| format!("{program} {update}"));
        update.into_iter().chain([format!("{program} {} {packages}", self.install)]).collect()
    }
}

/// What to do on a machine that has none of the managers.
pub fn advice() -> &'static str {
    match std::env::consts::OS {
        "macos" => "Run this, then try again:\n\n    xcode-select --install\n",
        "windows" => {
            "Run this, then try again:\n\n    winget install Python.Python.3.13 OpenJS.NodeJS\n"
        }
        _ => {
            "Install it with the system's package manager. LIBCLANG_PATH can name libclang's folder."
        }
    }
}

#[cfg(test)]
mod tests {
    use super::MANAGERS;

    #[test]
    fn commands_are_ready_to_paste() {
        assert_eq!(
            MANAGERS[0].steps("libclang-dev", true),
            ["sudo apt-get update", "sudo apt-get install -y --no-install-recommends libclang-dev"]
        );
        assert_eq!(MANAGERS[1].steps("clang-devel", false), ["dnf install -y clang-devel"]);
    }
}
