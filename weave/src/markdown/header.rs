// Tangled from web/weave/markdown/header.web.

/// A page's header, which may be empty, and the rest of it.
pub(crate) fn split_header(page: &str) -> (&str, &str) {
    let page = page.trim_start_matches('\u{FEFF}');
    let (mut lines, mut length) =
        (page.split_inclusive('\n').map(|line| (line.trim_end(), line.len())), 0);
    let is_key = |key: &str| key.chars().all(|c| c.is_alphanumeric() || "_-.\"".contains(c));
    let first = lines.clone().skip(1).find(|line| !line.0.is_empty() && !line.0.starts_with('#'));
    let has_key = first.is_some_and(|it| it.0.split_once(':').is_some_and(|it| is_key(it.0)));
    let is_closed = has_key
        && page.lines().next().map(str::trim_end) == Some("---")
        && lines.any(|(line, size)| {
            length += size;
            length > size && matches!(line, "---" | "...")
        });
    page.split_at(if is_closed { length } else { 0 })
}

pub(crate) fn title_in(header: &str) -> Option<String> {
    let title = header.lines().find_map(|line| line.strip_prefix("title:"))?.trim();
    let unquoted =
        ['"', '\''].into_iter().find_map(|mark| title.strip_prefix(mark)?.strip_suffix(mark));
    Some(unquoted.unwrap_or(title).into())
}
