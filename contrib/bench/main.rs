//! Measures terminals side by side on one private X server. `make bench ARGS=--help` lists the parts.

mod bench;
mod chart;
mod contender;
mod films;
mod parts;
mod results;
#[allow(dead_code, unused_imports, reason = "the tests use the rest of it")]
#[path = "../../tests/e2e/rig/mod.rs"]
mod rig;
mod session;
mod trial;
mod workloads;

use std::process::ExitCode;
use std::str::FromStr;
use std::{env, fs};

use bench::Bench;
use contender::Contender;
use parts::{PARTS, Part};
use results::Results;
use rig::{Rig, Server};

const USAGE: &str = "\
usage: make bench ARGS='[OPTION...] [PART or GROUP...]'

  --peers A,B   the terminals to compare with (default: those installed of urxvt,xterm,st,alacritty,kitty)
  --rounds N    how many samples each median is taken of (default: 5; scaling and hostile take one)
  --seed N      chooses the text of the workloads (default: 0)
  --scale X     multiplies the size of every workload (default: 1)
  --chart FILE  where to save the chart (default: performance.svg in the target folder's tmp/)";

struct Options {
    peers: Vec<Contender>,
    parts: Vec<&'static Part>,
    rounds: usize,
    seed: u64,
    scale: f64,
    chart: String,
}

fn main() -> ExitCode {
    if env::args().any(|arg| arg == "--help") {
        println!("{USAGE}\n");
        for group in PARTS.chunk_by(|a, b| a.group == b.group) {
            let names: Vec<_> = group.iter().map(|part| part.name).collect();
            println!(
                "  {:<13} {}",
                format!("{}:", group[0].group.name()),
                names.join(" ")
            );
        }
        return ExitCode::SUCCESS;
    }
    match parse(env::args().skip(1)).and_then(|options| compare(&options)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("bench: {message}");
            ExitCode::FAILURE
        }
    }
}

fn parse(mut args: impl Iterator<Item = String>) -> Result<Options, String> {
    fn value<T: FromStr>(option: &str, text: Option<String>) -> Result<T, String> {
        text.and_then(|text| text.parse().ok())
            .ok_or(format!("{option} needs a valid value"))
    }

    let chart = format!("{}/performance.svg", env!("CARGO_TARGET_TMPDIR"));
    let peers = Contender::installed_peers();
    let mut options = Options {
        peers,
        parts: Vec::new(),
        rounds: 5,
        seed: 0,
        scale: 1.0,
        chart,
    };
    while let Some(arg) = args.next() {
        match arg.as_str() {
            "--bench" => {} // Cargo adds this.
            "--rounds" => options.rounds = value(&arg, args.next())?,
            "--seed" => options.seed = value(&arg, args.next())?,
            "--scale" => options.scale = value(&arg, args.next())?,
            "--chart" => options.chart = value(&arg, args.next())?,
            "--peers" => {
                let names: String = value(&arg, args.next())?;
                options.peers = names
                    .split_terminator(',')
                    .map(Contender::peer)
                    .collect::<Result<_, _>>()?;
            }
            name => {
                let chosen: Vec<_> = PARTS
                    .iter()
                    .filter(|p| p.name == name || p.group.name() == name)
                    .collect();
                if chosen.is_empty() {
                    return Err(format!(
                        "there is no option, part or group called {name}; try --help"
                    ));
                }
                options.parts.extend(chosen);
            }
        }
    }
    if options.parts.is_empty() {
        options.parts.extend(PARTS);
    }
    Ok(options)
}

fn compare(options: &Options) -> Result<(), String> {
    let mut field = vec![Contender::Ours];
    field.extend(&options.peers);
    let mut results = Results::new(field.iter().map(|contender| contender.name()));
    let bench = Bench::new(Rig::on(Server::start(&[])), options.seed, options.scale);

    for part in &options.parts {
        eprintln!("measuring {}", part.name);
        bench.prepare(part);
        for _ in 0..if part.group.is_slow() {
            1
        } else {
            options.rounds
        } {
            // Taking turns spreads the machine's changes of pace over everyone.
            fastrand::shuffle(&mut field);
            for &contender in field
                .iter()
                .filter(|c| c.is_urxvt() || part.group.is_for_all())
            {
                match bench.measure(part, contender) {
                    Some(figures) => results.add(part.name, contender.name(), figures),
                    None => results.add_failure(part.name, contender.name()),
                }
            }
            results.add(part.name, results::PTY_LIMIT, bench.pty_limit(part));
        }
    }

    println!("{results}");
    fs::write(&options.chart, chart::draw(&results))
        .map_err(|error| format!("{}: {error}", options.chart))?;
    println!("The chart is {}", options.chart);
    Ok(())
}
