//! One function for each parser. It takes any bytes, and must neither panic nor hang.

use std::io::{Cursor, sink};
use std::sync::atomic::Ordering;
use std::sync::mpsc;
use std::time::Duration;

use webware_etex::{Limits, MemoryHost};
use webware_tangle::{Dialect, Languages, Reader, Web, noweb, tangle};
use webware_texware::kpathsea::{Environment, Kind, Search};
use webware_texware::listing::Style;
use webware_texware::{convert, dvi, dvitype, gf, gftype, gsftopk, pk, pktype, tfm};
use webware_weave::{Book, html, svg, tex};

const DVI: &[u8] = include_bytes!("../texware/fixtures/pages.dvi");
const TFM: &[u8] = include_bytes!("../texware/fixtures/blocks.tfm");

fn read(dialect: &str, text: &[u8]) -> Web {
    let mut reader = Reader::default();
    reader.dialect = Dialect::named(dialect, &Languages::default());
    reader.read_text("a.web", text)
}

fn tangle_and_weave(web: &Web) {
    let tangled = tangle(web, &Default::default());
    for diagnostic in tangled.diagnostics.iter().take(3) {
        diagnostic.render(false);
    }
    for file in &tangled.files {
        if let Some((span, _)) = file.map.span_at(file.bytes.len() / 2) {
            web.source().locate(span.start);
        }
    }
    tex::weave(web, &Default::default());
}

pub fn pascal_web(data: &[u8]) {
    tangle_and_weave(&read("pascal", data));
}

pub fn postscript_web(data: &[u8]) {
    tangle_and_weave(&read("postscript", data));
}

pub fn cweb_web(data: &[u8]) {
    let web = read("cweb", data);
    tangle_and_weave(&web);
    let book = Book::from(web);
    html::weave(&book, &html::NoFiles);
    html::weave_markdown(&book, &html::NoFiles);
    tex::book(&book, &Default::default());
}

/// The web's opening lines may pick another language.
pub fn rust_web(data: &[u8]) {
    let web = read("", &[b"% dialect: rust\n", data].concat());
    tangle_and_weave(&web);
    let book = Book::from(web);
    html::weave(&book, &html::NoFiles);
    html::weave_markdown(&book, &html::NoFiles);
}

/// The first line is also the format of the line marks.
pub fn noweb(data: &[u8]) {
    let web = read("noweb", data);
    let format = data.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let style =
        noweb::Style { tabs: noweb::Tabs::Kept(3), marks: noweb::Marks::parse(format).ok() };
    noweb::notangle(&web, &[b"*"], &style);
    tangle_and_weave(&web);
    let book = Book::from(web);
    html::weave(&book, &html::NoFiles);
    tex::book(&book, &Default::default());
}

/// The data is up to four files, parted by `~~~`: a web, two change files, and what `@i` finds.
pub fn change_files(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let files: Vec<_> = text.split("~~~\n").collect();
    let mut reader = Reader::default();
    reader.changes = vec!["1".into(), "2".into()];
    let web = reader.read("0".as_ref(), |path| {
        let index = path.to_string_lossy().parse().unwrap_or(3);
        Ok(files.get(index).copied().unwrap_or_default().into())
    });
    tangle_and_weave(&web);
}

pub fn tex_prose(data: &[u8]) {
    let book = Book::from(read("", data));
    html::weave(&book, &html::NoFiles);
    html::weave_markdown(&book, &html::NoFiles);
}

pub fn pascal(data: &[u8]) {
    let web = read("pascal", data);
    webware_pascal::translate(&web);
    webware_pascal::translate_checked(&web);
}

fn list_dvi(dvi: &[u8], tfm: &[u8], level: dvitype::Level, style: Style) {
    let mut options = dvitype::Options::default();
    (options.level, options.style) = (level, style);
    let _ = dvitype::list(Cursor::new(dvi), &options, |_| Some(tfm.to_vec()), sink());
}

pub fn tfm(data: &[u8]) {
    let _ = tfm::Metrics::read(data);
    list_dvi(DVI, data, dvitype::Level::Terse, Style::Text);
}

pub fn dvi(data: &[u8]) {
    dvi::Reader::new(data).for_each(drop);
    list_dvi(data, TFM, dvitype::Level::Works, Style::Text);
    list_dvi(data, TFM, dvitype::Level::Verbose, Style::Json);
}

pub fn gf(data: &[u8]) {
    let mut options = gftype::Options::default();
    (options.images, options.mnemonics, options.max_rows, options.max_cols) =
        (true, true, 200, 200);
    let _ = gftype::list(Cursor::new(data), &options, sink());
    let _ = gf::read(data);
    let _ = convert::gf_to_pk(data, &mut String::new());
}

pub fn pk(data: &[u8]) {
    let _ = pktype::list(Cursor::new(data), &Default::default(), sink());
    let _ = pk::read(data);
    let _ = convert::pk_to_gf(data, &mut String::new());
}

pub fn map_files(data: &[u8]) {
    gsftopk::Config::default().read(data);
    if let Some(line) = gsftopk::MapLine::find(data, b"a") {
        let files = line.files().map(|_| data.to_vec()).collect();
        if let Ok(job) = gsftopk::Job::new(line, files, tfm::Metrics::read(TFM).unwrap(), 72.0) {
            job.postscript();
            let _ = job.builtin();
        }
    }
}

/// Paths are expanded and not searched, since a `//` could walk the whole disk. For the same reason
/// the data cannot say where `texmf.cnf` is.
pub fn texmf_cnf(data: &[u8]) {
    let mut search = Search::new("tex", Environment::from_iter([("TEXMFCNF", "/nonexistent")]));
    search.configure(data);
    search.configure(b"TEXMFCNF = /nonexistent");
    search.path(Kind::Tex);
    search.variable("A");
}

/// The data is a document. TeX can loop for ever by right, so after two seconds the job is
/// interrupted, and it must then end.
pub fn tex_source(data: &[u8]) {
    let host = MemoryHost::default();
    host.add_file("a.tex", data);
    host.add_file("blocks.tfm", TFM);
    let mut options = webware_etex::Options::default();
    options.interaction = Some(webware_etex::Interaction::Batch);
    options.limits = Limits::from_settings(|name| (name == "main_memory").then_some(200_000));
    options.first_line = br"*\catcode`{1 \catcode`}2 \catcode`#6 \catcode`$3 \catcode`&4 \catcode`^7 \catcode`_8 \font\f=blocks \f\input a \end"
        .to_vec();
    let (interrupt, (finished, waiting)) = (options.interrupt.clone(), mpsc::channel::<()>());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let _ = waiting.recv_timeout(Duration::from_secs(2));
            interrupt.store(true, Ordering::Relaxed);
        });
        webware_etex::run(host, options);
        drop(finished);
    });
}

/// The data is a format's body, of any version. It gets a true header, or the checksum would stop every input.
pub fn format_files(data: &[u8]) {
    let _ = webware_etex::check_format(data);
    (1..=2).for_each(|version| load_format(version, data));
}

fn load_format(version: u32, data: &[u8]) {
    const SIGNATURE: &[u8] = b"Webware e-TeX format\n";
    let header = [version, data.len() as u32, crc32fast::hash(data)].map(u32::to_le_bytes);
    let mut options = webware_etex::Options::default();
    let host = MemoryHost::default();
    host.add_file("a.efmt", [SIGNATURE, header.as_flattened(), data].concat());
    options.format = Some("a".into());
    options.interaction = Some(webware_etex::Interaction::Batch);
    options.first_line = br"\sample\end".to_vec();
    webware_etex::run(host, options);
}

/// Writes a PDF file of one page, whose contents are `page`.
fn pdf_page(files: &[(&str, &[u8])], page: &str) {
    let host = MemoryHost::default();
    host.add_file("blocks.tfm", TFM);
    files.iter().for_each(|&(name, data)| host.add_file(name, data));
    let mut options = webware_etex::Options::default();
    options.interaction = Some(webware_etex::Interaction::Batch);
    let start = r"*\catcode`{1 \catcode`}2 \pdfoutput1 \pdfgentounicode1 \pdfpkresolution144";
    options.first_line = format!(r"{start} \font\f=blocks \shipout\hbox{{\f {page}}}\end").into();
    webware_etex::run(host, options);
}

/// PNG, JPEG or PDF.
pub fn image(data: &[u8]) {
    let _ = svg::to_pdf(data);
    pdf_page(&[("a", data)], r"\pdfximage width9pt{a}\pdfrefximage\pdflastximage");
}

/// Type 1, TrueType or OpenType; and the same bytes as a bitmap font.
pub fn embedded_font(data: &[u8]) {
    let encoding = format!("[{}]", "/B/A/uni0043/index2".repeat(64));
    let files = [("a", data), ("e.enc", encoding.as_bytes()), ("blocks.144pk", data)];
    for line in ["<a", r#""0.2 SlantFont" <e.enc <a"#, ""] {
        pdf_page(&files, &format!(r"\pdfmapline{{=blocks {line}}}Hoi"));
    }
}

pub fn virtual_font(data: &[u8]) {
    pdf_page(&[("blocks.vf", data), ("a.tfm", TFM)], r"\pdfmapline{=a Symbol}Hoi");
}

/// The data is a map, an encoding and a definition of subfonts, parted by `~~~`.
pub fn font_map(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let names = ["pdftex.map", "a.enc", "a.sfd"].into_iter();
    let files: Vec<_> = names.zip(text.split("~~~\n").map(str::as_bytes)).collect();
    pdf_page(&files, "Hi");
}
