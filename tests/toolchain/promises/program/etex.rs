//! `webware-etex`.

use std::error::Error;
use std::fmt::Debug;
use std::io::{self, BufRead, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use webware_etex::{
    Created, FormatError, Host, Interaction, Limits, MemoryHost, Moment, Opened, Options, Outcome,
    Product, Translation, Verdict, Wanted, check_format, run,
};

use super::have;

have!([Copy + Debug + Ord]: Verdict, Interaction);
have!([Copy + Debug + Eq]: FormatError, Wanted, Product, Moment);
have!([Clone + Debug + Default + Send + Sync]: Options, Limits, Moment, Translation, Verdict);
have!([Debug + Default + Send]: Outcome);
have!([Clone + Default + Host]: MemoryHost);
have!([Error + Send + Sync]: FormatError);

const _: fn(&mut MemoryHost, Product) -> io::Result<()> = Host::complete;
const _: fn(&mut MemoryHost, &[u8]) -> io::Result<()> = Host::run_command;
const _: fn(&MemoryHost) -> Duration = Host::clock;

/// A host of the program's own, which has one file and passes the rest on.
struct Shelf(MemoryHost);

impl Host for Shelf {
    fn open(&mut self, name: &[u8], wanted: Wanted) -> io::Result<Opened> {
        match wanted {
            Wanted::Input | Wanted::Probe if name.starts_with(b"page") => {
                let text = br"\catcode`\{=1 \catcode`\}=2 \message{in \the\year}\shipout\hbox{}";
                let Opened { name, contents, modified, .. } = Opened::new(name.into(), &text[..]);
                let (contents, _): (Box<dyn BufRead>, Option<Moment>) = (contents, modified);
                Ok(Opened::new(name, contents))
            }
            Wanted::Metrics | Wanted::Format => self.0.open(name, wanted),
            _ => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn create(&mut self, name: &[u8], product: Product) -> io::Result<Created> {
        assert!([Product::Log, Product::Dvi, Product::Format, Product::Text].contains(&product));
        let (name, file): (Vec<u8>, Box<dyn Write>) = self.0.create(name, product)?;
        Ok((name, file))
    }

    fn screen(&mut self) -> Box<dyn Write> {
        self.0.screen()
    }

    fn read_line(&mut self) -> Option<Vec<u8>> {
        self.0.read_line()
    }
}

#[test]
fn a_job_runs_on_a_host_of_ones_own() {
    let now = Moment { year: 1984, month: 2, day: 29, seconds: 0, zone: 0 };
    let mut options = Options::default();
    (options.first_line, options.format, options.job_name) = (b"page".into(), None, None);
    (options.production, options.extended, options.mltex) = (false, true, false);
    (options.file_line_errors, options.halt_on_error, options.shell_escape) = (true, true, false);
    (options.interaction, options.output_comment) =
        (Some(Interaction::Scroll), Some(b"Mine".into()));
    (options.translation, options.eight_bit) = (Translation::parse(b"0x80 0x81\n").ok(), true);
    (options.now, options.creation, options.random_seed) = (now, Some(now), 7_i32);
    options.interrupt = Arc::new(AtomicBool::new(false));
    options.limits = Limits::from_settings(|name: &str| (name == "stack_size").then_some(300));
    let host = MemoryHost::default();
    host.type_line(r"\end");
    let Outcome { verdict, edit, failures, .. } = run(Shelf(host.clone()), options);
    let (edit, failures): (Option<(Vec<u8>, i32)>, Vec<io::Error>) = (edit, failures);
    assert_eq!((verdict, edit, failures.len()), (Verdict::Clean, None, 0));
    assert!(String::from_utf8(host.shown()).unwrap().contains("in 1984"));
    assert_eq!(&host.file("page.dvi").unwrap()[14..19], b"\x04Mine");
    assert_eq!(Translation::parse(b"\n0x80 zz\n"), Err(2));
}

#[test]
fn the_verdict_follows_the_errors() {
    use Interaction::*;
    for interaction in [Batch, Nonstop, Scroll, ErrorStop] {
        let (host, mut options) = (MemoryHost::default(), Options::default());
        host.add_file("wrong.tex", r"\undefined\end");
        (options.first_line, options.interaction) = (b"wrong".into(), Some(interaction));
        let goes_on = match run(host, options).verdict {
            Verdict::Clean | Verdict::Warned => panic!("{interaction:?}"),
            Verdict::Errors => true,
            Verdict::Fatal => false,
        };
        match interaction {
            Batch | Nonstop | Scroll => assert!(goes_on),
            ErrorStop => assert!(!goes_on),
        }
    }
}

#[test]
fn a_format_is_checked() {
    assert_eq!(check_format(include_bytes!("../../../etex/fixtures/version-1.efmt")), Ok(()));
    assert_eq!(
        check_format(b"This is no format, but a line of text."),
        Err(FormatError::NotAFormat)
    );
    let _ = [FormatError::OtherEngine, FormatError::OtherVersion(9), FormatError::Damaged("")];
}
