use webware_tangle::File;

pub fn format_in_place<E>(
    file: &File,
    format: impl Fn(&[u8]) -> Result<Vec<u8>, E>,
) -> Result<Vec<u8>, E> {
    let plain = format(&file.bytes)?;
    let mut borders = if plain == file.bytes { Vec::new() } else { borders(file) };
    if borders.is_empty() {
        return Ok(plain);
    }
    let mut best = format(&with_gaps(&file.bytes, &borders))?;
    if same_lines(&best, &plain) {
        return Ok(plain);
    }
    for index in (0..borders.len()).rev() {
        let border = borders.remove(index);
        let trial = format(&with_gaps(&file.bytes, &borders))?;
        if same_lines(&trial, &best) {
            best = trial;
        } else {
            borders.insert(index, border);
        }
    }
    Ok(best)
}

/// The start of each line that begins an import and follows a line from another section.
fn borders(file: &File) -> Vec<usize> {
    let lines: Vec<_> = file.bytes.split_inclusive(|&byte| byte == b'\n').collect();
    let section = |offset| file.map.span_at(offset).map(|(_, section)| section);
    let (mut borders, mut start) = (Vec::new(), 0);
    for (index, pair) in lines.windows(2).enumerate() {
        let last = pair[0].trim_ascii_end().len().checked_sub(1).map(|within| start + within);
        start += pair[0].len();
        let first = start + pair[1].len() - pair[1].trim_ascii_start().len();
        if last.is_some_and(|last| section(last) != section(first))
            && pair[0].contains(&b';')
            && begins_import(&lines[index + 1..])
        {
            borders.push(start);
        }
    }
    borders
}

fn begins_import(lines: &[&[u8]]) -> bool {
    let mut lines = lines.iter().map(|line| line.trim_ascii());
    let item = lines.find(|line| !line.starts_with(b"#[") && !line.starts_with(b"//"));
    let mut words = item.unwrap_or_default().split(|&byte| byte == b' ').take(4);
    words.any(|word| matches!(word, b"use" | b"mod" | b"extern"))
}

fn with_gaps(text: &[u8], borders: &[usize]) -> Vec<u8> {
    let mut text = text.to_vec();
    borders.iter().rev().for_each(|&border| text.insert(border, b'\n'));
    text
}

fn same_lines(a: &[u8], b: &[u8]) -> bool {
    fn filled(text: &[u8]) -> impl Iterator<Item = &[u8]> {
        text.split(|&byte| byte == b'\n').filter(|line| !line.is_empty())
    }
    filled(a).eq(filled(b))
}
