//! Builds the C shim against the system's Perl, and lists the Perl files that go into the binary.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    println!("cargo::rerun-if-changed=perl");
    println!("cargo::rerun-if-changed=xs");
    println!("cargo::rerun-if-env-changed=PERL");

    let extensions = root.join("perl/ext");
    fs::write(
        out.join("bundled_extensions.rs"),
        table(&extensions, &files_under(&extensions)?),
    )?;
    let mut modules = files_under(&root.join("perl"))?;
    modules.retain(|path| path.extension().is_some_and(|suffix| suffix == "pm"));
    fs::write(
        out.join("perl_modules.rs"),
        table(&root.join("perl"), &modules),
    )?;

    compile_shim();
    link_perl();
    Ok(())
}

fn files_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten() {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if path.is_dir() {
            files.extend(files_under(&path)?);
        } else if !name.starts_with('.') && !name.ends_with('~') {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

/// A `&[(name, source)]` expression, with names relative to `base`.
fn table(base: &Path, files: &[PathBuf]) -> String {
    let row = |path: &PathBuf| {
        format!(
            "({:?}, include_str!({path:?})),\n",
            path.strip_prefix(base).unwrap_or(path)
        )
    };
    format!("&[\n{}]", files.iter().map(row).collect::<String>())
}

/// The words that a line of Perl prints.
fn ask_perl(code: &str) -> Vec<String> {
    let perl = env::var("PERL").unwrap_or_else(|_| "perl".into());
    match Command::new(&perl)
        .args(["-MConfig", "-MExtUtils::Embed", "-e", code])
        .output()
    {
        Ok(output) if output.status.success() => String::from_utf8_lossy(&output.stdout)
            .split_whitespace()
            .map(String::from)
            .collect(),
        _ => panic!(
            "cannot run `{perl}` with ExtUtils::Embed: install Perl and its development files"
        ),
    }
}

fn compile_shim() {
    let mut build = cc::Build::new();
    for flag in ask_perl("ccopts") {
        // As system headers, Perl's own are exempt from our warnings.
        match flag.strip_prefix("-I") {
            Some(folder) => build.flag("-isystem").flag(folder),
            None => build.flag(flag),
        };
    }
    build.files(["xs/embed.c", "xs/hooks.c"]).compile("embed");
}

fn link_perl() {
    // Exporting our symbols serves XS modules only when Perl is linked statically. Otherwise it
    // would just keep the linker from dropping libperl from urxvtc.
    let is_shared = ask_perl("print $Config{useshrplib}") == ["true"];
    for flag in ask_perl("ldopts") {
        if let Some(folder) = flag.strip_prefix("-L") {
            println!("cargo::rustc-link-search=native={folder}");
        } else if let Some(library) = flag.strip_prefix("-l") {
            println!("cargo::rustc-link-lib={library}");
        } else if flag.starts_with("-Wl,-rpath") || flag == "-Wl,-E" && !is_shared {
            println!("cargo::rustc-link-arg={flag}");
        }
    }
}
