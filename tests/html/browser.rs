//! The book as a reader meets it.

use serde_json::json;

use crate::chromium::Browser;
use crate::common::Scratch;
use crate::site::{Site, long_web};

fn woven() -> (Scratch, String) {
    let scratch = Scratch::new();
    Site::weave(scratch.write("a.web", long_web()), &[]);
    let url = format!("file://{}/", scratch.path("out").display());
    (scratch, url)
}

#[test]
#[ignore = "needs Chromium"]
fn a_reader_follows_links_opens_sections_and_searches() {
    let (_scratch, book) = woven();
    let mut browser = Browser::start(1300);
    browser.open(&format!("{book}index.html"));
    browser.click(".sidebar a[href='outline.html']");
    browser.until("$('h1').textContent == 'Outline'");

    // Both parts of a name open in place, one of them from another page.
    browser.click("#s1 .opener");
    browser.until("/total.*never more.*§65/s.test($('#s1 .inset').textContent)");
    browser.click("#s1 .opener");
    browser.until("!$('.inset')");
    browser.click("#s1 .opener:has(+ a[href$='s63'])");
    browser.click(".inset .opener");
    browser.until("$('.inset .inset').textContent.includes('read(n)') && location.hash == ''");

    browser.click("#s1 a.name[href$='s63']");
    browser.until("$('section:target').id == 's63'");
    browser.hover("#s63 .code a[href$='#s2']");
    browser.until("$('.preview').textContent.includes('The sum so far')");
    browser.press("Escape");
    browser.until("!$('.preview')");
    browser.until("($('#s63 .code a[href$=s65]').focus({focusVisible: true}), true)");
    browser.until("$('.preview').textContent.includes('§65')");

    for (query, section) in [("TOTAL", "s2"), ("read one", "s64"), ("urn pebble", "s63")] {
        browser.press("/");
        browser.call("Input.insertText", json!({"text": query}));
        browser.until("/\\d+ result/.test($('.status').textContent)");
        browser.press("Enter");
        browser.until(&format!("$('section:target').id == '{section}' && !$('dialog[open]')"));
    }

    browser.press("ArrowLeft");
    browser.until("$('h1').textContent == 'Outline'");
    for (key, section) in [("j", "s1"), ("j", "s2"), ("k", "s1")] {
        browser.press(key);
        browser.until(&format!("location.hash == '#{section}'"));
    }
    let colour = "getComputedStyle(document.body).backgroundColor";
    let before = browser.until(colour);
    browser.press("t");
    assert_ne!(browser.until(colour), before);
    browser.open(&format!("{book}index.html#s64"));
    browser.until("location.href.endsWith('adding.html#s64')");

    assert_eq!(browser.complaints, [""; 0]);
    assert!(browser.requests.iter().any(|url| url.ends_with("search.0.js")));
    browser.requests.retain(|url| !url.starts_with(&book) && !url.starts_with("data:"));
    assert_eq!(browser.requests, [""; 0]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_phone_without_scripts_can_read_the_book() {
    let (_scratch, book) = woven();
    let mut browser = Browser::start(360);
    browser.call("Emulation.setScriptExecutionDisabled", json!({"value": true}));
    browser.open(&format!("{book}outline.html"));
    browser.until("!$('.opener') && !$('.sidebar').checkVisibility()");
    browser.click(".menu");
    browser.click(".sidebar a[href='adding.html']");
    browser.until(
        "$('#s63').innerText.includes('pebble') && document.documentElement.scrollWidth <= 360",
    );
}

#[test]
#[cfg(feature = "project")]
#[ignore = "needs Chromium"]
fn a_served_page_reloads_on_save() {
    use crate::project::{SHAPES, Server, project};

    let scratch = project();
    let server = Server::start(&scratch);
    let mut browser = Browser::start(1300);
    browser.open(&format!("http://{}/area.html", server.address));
    browser.hover(".code a[href^='shapes']");
    browser.until("$('.preview').textContent.includes('Round ones')");
    scratch.write("web/shapes.web", format!("{SHAPES}@<Missing@>\n"));
    browser.until("$('.errors').innerText.includes('shapes.web:5')");
    scratch.write("web/shapes.web", SHAPES.replace("Shapes.", "Figures."));
    browser.until("!$('.errors') && $('.sidebar').innerText.includes('Figures')");
    assert_eq!(browser.complaints, [""; 0]);
}

#[test]
#[ignore = "needs Chromium"]
fn search_ignores_accents_but_tells_the_letters_of_other_scripts_apart() {
    let scratch = Scratch::new();
    scratch.write("a.web", "% dialect: rust\n@* One.\n한국 がき мой Cafe\u{301} λόγος\n");
    Site::weave(&scratch, &[]);
    let mut browser = Browser::start(1300);
    let found = ["한국", "がき", "МОЙ", "café", "cafe", "ΛΟΓΟΣ"].map(|query| (query, "1 result"));
    let missed = ["학교", "かき", "мои"].map(|query| (query, "No results"));
    for (query, status) in found.into_iter().chain(missed) {
        browser.open(&format!("file://{}", scratch.path("out/index.html").display()));
        browser.press("/");
        browser.call("Input.insertText", json!({"text": query}));
        browser.until(&format!("$('.status').textContent == '{status}'"));
    }
}
