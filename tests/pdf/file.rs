//! The file as a whole.

use crate::job::{Job, Shows};
use crate::{has, stream};

const PAGES: &str = r"\def\more{\ifnum\count0<300 \advance\count0 1
    \shipout\hbox{\vrule width\count0 bp height9bp\pdfdest num\count0 fit}\expandafter\more\fi}\more";

#[test]
fn the_index_gives_the_place_of_every_object() {
    let job = Job::new();
    job.pdf(PAGES);
    let file = job.bytes("doc.pdf");
    let text = String::from_utf8_lossy(&file);
    let start: usize = text.lines().nth_back(1).unwrap().parse().unwrap();
    let index = str::from_utf8(&file[start..]).unwrap();
    let entries: Vec<_> =
        index.lines().skip(2).zip(0..).filter(|it| it.0.ends_with("n ")).collect();
    assert_eq!(entries.len(), text.matches(" 0 obj").count());
    assert!(entries.len() > 600);
    for (entry, number) in entries {
        let place: usize = entry[..10].parse().unwrap();
        assert!(file[place..].starts_with(format!("{number} 0 obj").as_bytes()));
    }
}

#[test]
fn a_packed_file_is_the_same_each_time_and_can_be_read_back() {
    let (job, text) = (Job::new(), format!(r"\pdfcompresslevel=9 \pdfobjcompresslevel=2 {PAGES}"));
    has(
        &job.pdf(&text),
        &["/Type/ObjStm", "/Type/XRef", "/CreationDate (D:19700102000000Z)", "/Producer (Webware"],
    );
    let first = job.bytes("doc.pdf");
    job.pdf(&text);
    assert!(first == job.bytes("doc.pdf"));
    job.write("packed.pdf", first);
    let count = r"\pdfximage page 300{packed.pdf}\message{pages=\the\pdflastximagepages}";
    job.attempt(count).ok().shows("pages=300");
}

#[test]
fn the_documents_entries_replace_ours() {
    let job = Job::new();
    let pdf = job.pdf(
        r"\pdfinfo{/Creator(me)}\pdfinfoomitdate=1 \pdfcatalog{/Lang(en)} openaction goto page 1{/Fit}
        \pdfnames{/JavaScript null}\pdftrailer{/Mine 1}\pdftrailerid{}\shipout\hbox{\pdfliteral page{x}}",
    );
    has(
        &pdf,
        &[
            "/Creator(me)",
            "/Lang(en)",
            "/OpenAction <</S/GoTo/D [1 0 R /Fit]>>",
            "/JavaScript null",
            "/Mine 1",
        ],
    );
    assert_eq!(["/Creator", "Date", "/ID"].map(|it| pdf.matches(it).count()), [1, 0, 0]);
    assert_eq!(stream(&job.bytes("doc.pdf"), "obj"), b"x\n");
}

#[test]
fn the_old_file_stays_unless_there_is_a_whole_new_one() {
    let job = Job::new();
    job.write("doc.pdf", "old");
    job.attempt(r"\immediate\pdfobj{1}").ok().shows("No pages of output");
    job.attempt(r"\pdfdraftmode=1 \shipout\hbox{}").ok().shows("not changing output pdf");
    job.attempt(r"\shipout\hbox{}\input missing ").failed();
    assert_eq!((job.text("doc.pdf"), job.names().len()), ("old".into(), 3));
}
