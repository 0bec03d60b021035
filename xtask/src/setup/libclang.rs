//! Looks for libclang where bindgen does.
//!
//! The library alone is not enough. It cannot read nauty without its own headers, such as
//! `stddef.h`, and Debian's `libclang1` comes without them.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Folders to search, from the root of the file system.
const FOLDERS: &[&str] = &[
    "usr/lib*",
    "usr/lib*/*",
    "usr/lib*/*/lib*",
    "usr/local/lib*",
    "usr/local/llvm*/lib*",
    "usr/local/opt/llvm*/lib",
    "opt/homebrew/opt/llvm*/lib",
    "Library/Developer/CommandLineTools/usr/lib",
    "Applications/Xcode.app/Contents/Developer/Toolchains/*/usr/lib",
];

const LIBRARIES: &[&str] = &["libclang.so*", "libclang-[0-9]*.so*", "libclang.dylib"];

/// Whether bindgen will find a libclang that works.
pub fn is_installed() -> bool {
    // Then bindgen looks nowhere else, so installing a package would not help.
    if env::var_os("LIBCLANG_PATH").is_some() {
        return true;
    }
    let mut folders = system_folders(Path::new("/"));
    for variable in ["LD_LIBRARY_PATH", "LIBRARY_PATH"] {
        folders.extend(env::var_os(variable).iter().flat_map(env::split_paths));
    }
    if let Ok(done) = Command::new("llvm-config").arg("--libdir").output() {
        folders.push(String::from_utf8_lossy(&done.stdout).trim().into());
    }
    is_among(&folders)
}

fn system_folders(root: &Path) -> Vec<PathBuf> {
    FOLDERS.iter().flat_map(|pattern| matches(root, pattern)).collect()
}

fn is_among(folders: &[PathBuf]) -> bool {
    // `is_file` follows links, so one that an uninstalled package left behind does not count.
    let any =
        |pattern: &&str| folders.iter().flat_map(|f| matches(f, pattern)).any(|p| p.is_file());
    LIBRARIES.iter().any(any) && any(&"clang/*/include/stddef.h")
}

fn matches(folder: &Path, pattern: &str) -> impl Iterator<Item = PathBuf> + use<> {
    let folder = PathBuf::from(glob::Pattern::escape(&folder.to_string_lossy()));
    glob::glob(&folder.join(pattern).to_string_lossy()).into_iter().flatten().flatten()
}

#[cfg(test)]
mod tests {
    use super::{is_among, system_folders};

    fn is_found(files: &[&str]) -> bool {
        let root = tempfile::tempdir().unwrap();
        for file in files.iter().map(|file| root.path().join(file)) {
            std::fs::create_dir_all(file.parent().unwrap()).unwrap();
            std::fs::write(file, "").unwrap();
        }
        is_among(&system_folders(root.path()))
    }

    #[test]
    fn takes_both_the_library_and_its_headers() {
        let library = "usr/lib/x86_64-linux-gnu/libclang-14.so.1";
        let headers = "usr/lib/llvm-14/lib/clang/14.0.6/include/stddef.h";
        assert!(is_found(&[library, headers]));
        assert!(is_found(&["usr/lib64/libclang.so", "usr/lib/clang/19/include/stddef.h"]));
        assert!(!is_found(&[library]));
        assert!(!is_found(&["usr/lib/llvm-14/lib/libclang-cpp.so.14", headers]));
    }
}
