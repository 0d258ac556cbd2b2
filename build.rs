//! Builds the C shim against the system's Perl, lists the Perl files that go into the binary, and orders its code.
//!
//! `src/perl/bridge/shim.rs` says why the shim is a shared object of its own.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

const SHIM_SOURCES: [&str; 2] = ["xs/embed.c", "xs/hooks.c"];
const START_ORDER: &str = "contrib/start-order/functions.ld";

fn main() -> io::Result<()> {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    println!("cargo::rerun-if-changed=perl");
    println!("cargo::rerun-if-changed=xs");
    println!("cargo::rerun-if-env-changed=PERL");
    println!("cargo::rustc-check-cfg=cfg(static_perl)");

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

    // After an upgrade of Perl, building again has to be enough.
    let headers = Path::new(&perl_setting("archlibexp")).join("CORE");
    println!("cargo::rerun-if-changed={}", headers.display());
    println!("cargo::rustc-env=PERL_VERSION={}", perl_setting("version"));

    if perl_setting("useshrplib") == "true" {
        build_shared_shim(&out.join("shim.so"))?;
        locate_libperl(headers);
    } else {
        link_static_perl();
    }
    order_functions(&root.join(START_ORDER), &out)
}

/// Linux maps code in 64 KiB at a time, so scattered functions make a new window keep far more than it runs.
fn order_functions(script: &Path, out: &Path) -> io::Result<()> {
    println!("cargo::rerun-if-changed={START_ORDER}");
    let argument = format!("-T{}", script.display());
    let is_release = env::var("PROFILE").is_ok_and(|profile| profile == "release");
    // gold and mold cannot read such a script.
    if is_release && links_with(&argument, out)? {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
    Ok(())
}

/// Whether the linker that Cargo will use accepts an argument.
fn links_with(argument: &str, out: &Path) -> io::Result<bool> {
    let source = out.join("probe.rs");
    fs::write(&source, "fn main() {}")?;
    let from_cargo = |name| env::var(name).unwrap_or_default();
    let mut rustc = Command::new(from_cargo("RUSTC"));
    rustc.arg(source).arg("--out-dir").arg(out);
    rustc.arg(format!("--target={}", from_cargo("TARGET")));
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.args(from_cargo("CARGO_ENCODED_RUSTFLAGS").split_terminator('\x1f'));
    rustc.arg(format!("-Clink-arg={argument}"));
    Ok(rustc.output()?.status.success())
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

fn perl_setting(name: &str) -> String {
    ask_perl(&format!("print $Config{{{name}}}")).join(" ")
}

fn shim_compiler() -> cc::Build {
    let mut build = cc::Build::new();
    // A hook makes dozens of calls into libperl, and this spares each a jump.
    build.flag_if_supported("-fno-plt");
    for flag in ask_perl("ccopts") {
        // As system headers, Perl's own are exempt from our warnings.
        match flag.strip_prefix("-I") {
            Some(folder) => build.flag("-isystem").flag(folder),
            None => build.flag(flag),
        };
    }
    build
}

fn build_shared_shim(output: &Path) -> io::Result<()> {
    let mut compiler = shim_compiler().pic(true).get_compiler().to_command();
    compiler.args(["-shared", "-fvisibility=hidden", "-Wl,-z,relro,-z,now"]);
    compiler.arg("-o").arg(output).args(SHIM_SOURCES);
    // A function that libperl lacks is an error now, and not when the shim is loaded.
    compiler.arg("-Wl,--no-undefined").args(ask_perl("ldopts"));
    assert!(
        compiler.status()?.success(),
        "cannot build xs/ against libperl: install Perl's development files"
    );
    Ok(())
}

/// Tells the program where the library is that it was built for.
fn locate_libperl(headers: PathBuf) {
    let name = perl_setting("libperl");
    let system_folders = ask_perl("print $Config{libpth}");
    let library = std::iter::once(headers)
        .chain(system_folders.into_iter().map(PathBuf::from))
        .map(|folder| folder.join(&name))
        .find(|file| file.exists());
    if let Some(library) = library {
        println!("cargo::rustc-env=LIBPERL_PATH={}", library.display());
    }
}

/// A Perl without a shared library, as perlbrew builds it, becomes part of the program.
fn link_static_perl() {
    println!("cargo::rustc-cfg=static_perl");
    shim_compiler().files(SHIM_SOURCES).compile("shim");
    for flag in ask_perl("ldopts") {
        if let Some(folder) = flag.strip_prefix("-L") {
            println!("cargo::rustc-link-search=native={folder}");
        } else if let Some(library) = flag.strip_prefix("-l") {
            println!("cargo::rustc-link-lib={library}");
        } else if flag == "-Wl,-E" {
            // XS modules look for Perl's functions among the program's.
            println!("cargo::rustc-link-arg={flag}");
        }
    }
}
