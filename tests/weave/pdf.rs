//! `weave --format pdf`.

use crate::common::{Run, Scratch, ours};
use crate::{assert_holds, text_of_pdf, weave, with_webs};

fn weave_pdf(scratch: &Scratch, web: &str, variable: (&str, &str)) -> Run {
    let mut command = scratch.command(ours("weave"));
    Run::of(command.args(["--format=pdf", web]).env(variable.0, variable.1))
}

#[test]
fn without_tex_it_says_what_to_install() {
    let scratch = with_webs();
    let lack = if cfg!(feature = "etex") { "TEXMFCNF" } else { "PATH" };
    let run = weave_pdf(&scratch, "pascal", (lack, "/nonexistent"));
    assert_eq!(run.status, Some(1));
    assert_holds(&run.stderr, &["error: a PDF ", "apt install texlive-base"]);
}

#[test]
#[cfg(feature = "etex")]
#[ignore = "needs TeX Live and poppler"]
fn our_own_engine_sets_the_pages_with_no_program_to_call() {
    let scratch = with_webs();
    weave_pdf(&scratch, "pascal", ("PATH", "/nonexistent")).ok();
    assert_holds(&scratch.run_installed("pdfinfo", &["pascal.pdf"]).stdout, &["Webware"]);
}

#[test]
#[ignore = "needs TeX Live, noweb's style file and poppler"]
fn a_noweb_file_is_set_by_latex_until_its_references_settle() {
    let scratch = Scratch::new();
    let text = "\\documentclass{article}\\usepackage{noweb}\\begin{document}\n\
        \\tableofcontents\\newpage See page \\pageref{end}.\\newpage\n\
        @ \\section{Last}\\label{end}\n<<a.c>>=\nint a;\n@ \\end{document}\n";
    scratch.write("a.nw", text);
    weave(&scratch, &["--format=pdf", "a.nw"]);
    assert_holds(&text_of_pdf(&scratch, "a.pdf"), &["See page 3.", "int a;"]);
}

#[test]
#[ignore = "needs TeX Live and poppler"]
fn every_dialect_gets_contents_bookmarks_links_and_index() {
    for (web, heading, entry) in [
        ("pascal", "Greatest common divisors", "Euclid: 1."),
        ("postscript", "Arms", "stars: 1."),
        ("markdown", "Formulas", "sum: 3, 5."),
    ] {
        let scratch = with_webs();
        let drawing = r#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>"#;
        scratch.write("missing.svg", drawing);
        let (before, pdf) = (scratch.names(), format!("{web}.pdf"));
        weave(&scratch, &["--format", "pdf", web]);
        assert_eq!(scratch.names().len(), before.len() + 1);
        let first_page = scratch.run_installed("pdftotext", &["-l", "1", "-layout", &pdf, "-"]);
        let line = first_page.stdout.lines().find(|line| line.contains(heading));
        let page = line.unwrap().split_whitespace().last().unwrap();
        assert!(page.parse::<u32>().is_ok(), "{line:?} has no page number");
        assert_holds(&text_of_pdf(&scratch, &pdf), &[entry]);
        let xml = scratch.run_installed("pdftohtml", &["-xml", "-stdout", &pdf]);
        let (pages, outline) = xml.stdout.split_once("<outline>").unwrap();
        assert_holds(outline, &[&format!(">{heading}</item>"), "Names of the sections"]);
        assert!(pages.matches("<a href").count() > 5);
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn an_error_of_texs_is_reported_at_its_section() {
    for code in ["@p x", "@u x"] {
        let scratch = Scratch::new();
        let web = format!("@ Fine. {code}\n@ Here is\na \\mistake\\ of ours.\n@ Fine.\n");
        scratch.write("a.web", web).write("a.pdf", "old");
        let run = scratch.run("weave", &["--format=pdf", "a"]);
        assert_eq!((run.status, &*scratch.text("a.pdf")), (Some(1), "old"));
        let message = "TeX stopped in section 2: Undefined control sequence";
        assert_holds(&run.stderr, &[message, "a.web:3:3"]);
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn tex_runs_no_commands_and_writes_nowhere_else() {
    let scratch = Scratch::new();
    scratch.write("a.web", "@ \\immediate\\write18{touch made} a\n");
    let run = weave_pdf(&scratch, "a", ("shell_escape", "t"));
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    let target = scratch.path("written.tex");
    scratch.write("b.web", format!("@ \\immediate\\openout9={} a\n", target.display()));
    weave_pdf(&scratch, "b", ("openout_any", "a")).refused("can't write on file");
    assert_eq!(scratch.names(), ["a.pdf", "a.web", "b.web"]);
}

#[test]
#[ignore = "needs TeX Live and poppler"]
fn a_title_page_may_use_a_macro_of_a_later_section() {
    let scratch = Scratch::new();
    let web = "\\def\\topofcontents{\\late\\par}\n@* One. \\def\\late{Defined late}\n";
    scratch.write("a.web", web);
    weave(&scratch, &["--format=pdf", "a"]);
    assert_holds(&text_of_pdf(&scratch, "a.pdf"), &["Defined late"]);
}

#[test]
#[ignore = "needs TeX Live"]
fn a_loop_is_stopped() {
    let scratch = Scratch::new();
    scratch.write("a.web", "@ \\def\\again{\\again}\\again\n");
    let run = weave_pdf(&scratch, "a", ("WEBWARE_TEX_SECONDS", "1"));
    assert_eq!(run.status, Some(1));
    assert_holds(&run.stderr, &["TeX was stopped after 1 s"]);
}

#[test]
#[ignore = "needs TeX Live, Ghostscript and poppler"]
fn figures_images_and_inputs_are_found_beside_the_web() {
    let scratch = Scratch::new();
    let figure = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 99 30\n\
        /Courier 12 selectfont 9 9 moveto (drawn) show showpage\n";
    let web = "\\input psfig.sty \\input local\n\
        @ \\local\\ \\psfig{figure=a.ps,height=1in} \\epsfbox{none.ps} @u 1\n";
    scratch.write("in/a.ps", figure).write("in/a.web", web);
    scratch.write("in/local.tex", "\\def\\local{Beside}");
    let run = scratch.run("weave", &["--format=pdf", "in/a", "-", "in/picture"]).ok();
    assert_holds(&run.stderr, &["the figure none.ps is not shown"]);
    assert_holds(&text_of_pdf(&scratch, "in/picture.pdf"), &["Beside", "drawn", "none.ps"]);

    scratch.write("in/b.web", "% dialect: rust\n@ ![unseen](picture.pdf) ![absent](no.png)\n");
    weave(&scratch, &["--format=pdf", "in/b"]);
    let text = text_of_pdf(&scratch, "b.pdf");
    assert!(text.contains("Beside") && text.contains("[absent]") && !text.contains("unseen"));
}

#[test]
#[ignore = "needs TeX Live and poppler"]
fn a_folder_may_have_any_name() {
    let scratch = Scratch::new();
    for folder in ["a,b", "a:b", "{a} $HOME"] {
        scratch.write(&format!("{folder}/mine.tex"), "\\def\\mine{Beside}");
        scratch.write(&format!("{folder}/w.web"), "\\input mine\n@* T. \\mine\n");
        weave(&scratch, &["--format=pdf", &format!("{folder}/w.web")]);
        assert_holds(&text_of_pdf(&scratch, "w.pdf"), &["Beside"]);
    }
}

#[test]
#[ignore = "needs Ghostscript"]
fn a_figure_is_drawn_whole_wherever_its_origin_is() {
    let scratch = Scratch::new();
    scratch.write("a.web", "@ \\epsfbox{a.eps}\n");
    for centre in [52, 0, -3000] {
        let (low, high, pages) = (centre - 52, centre + 52, centre.to_string());
        let header = format!("%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: {low} {low} {high} {high}");
        scratch.write("a.eps", format!("{header}\n{centre} {centre} 50 0 360 arc stroke\n"));
        weave(&scratch, &["--format=html", "a", &format!("--out-dir={pages}")]);
        let mut files = scratch.path(&pages).read_dir().unwrap().map(|file| file.unwrap().path());
        let image = files.find(|path| path.extension().is_some_and(|it| it == "png")).unwrap();
        let image = std::fs::read(image).unwrap();
        for side in image[16..24].as_chunks().0 {
            assert!((270..285).contains(&u32::from_be_bytes(*side)), "{centre}: {side:?}");
        }
    }
}
