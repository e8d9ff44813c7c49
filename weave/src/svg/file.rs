// Tangled from web/weave/svg/file.web.
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt::{self, Write};

use kurbo::{Rect, Size};

pub(super) struct Numbers<'n>(pub(super) &'n [f64]);

impl fmt::Display for Numbers<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (n, &number) in self.0.iter().enumerate() {
            let number = if number.abs() > 1e-9 { number.clamp(-1e9, 1e9) as f32 } else { 0.0 };
            write!(f, "{}{number}", if n == 0 { "" } else { " " })?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Id(pub(super) usize);

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "/R{}", self.0)
    }
}

#[derive(Default)]
pub(super) struct File {
    objects: Vec<(&'static str, Vec<u8>)>,
    dictionaries: HashMap<String, Id>,
}

impl File {
    pub(super) fn dictionary(&mut self, kind: &'static str, entries: &str) -> Id {
        *self.dictionaries.entry(entries.into()).or_insert_with(|| {
            self.objects.push((kind, format!("<<{entries}>>").into_bytes()));
            Id(self.objects.len())
        })
    }

    pub(super) fn stream(&mut self, kind: &'static str, entries: &str, bytes: &[u8]) -> Id {
        let is_worth_packing = bytes.len() > 1000 && !entries.contains("/Filter");
        let packed = is_worth_packing.then(|| miniz_oxide::deflate::compress_to_vec_zlib(bytes, 3));
        let (filter, bytes) =
            packed.as_deref().map_or(("", bytes), |it| (" /Filter /FlateDecode", it));
        let head = format!("<<{entries}{filter} /Length {}>>\nstream\n", bytes.len());
        self.objects.push((kind, [head.as_bytes(), bytes, b"\nendstream"].concat()));
        Id(self.objects.len())
    }

    pub(super) fn resources(&self, content: &str) -> String {
        let mut kinds: BTreeMap<&str, BTreeSet<usize>> = BTreeMap::new();
        for number in content
            .split("/R")
            .skip(1)
            .filter_map(|rest| rest.split(' ').next()?.parse::<usize>().ok())
        {
            kinds.entry(self.objects[number - 1].0).or_default().insert(number);
        }
        let mut entries = String::new();
        for (kind, numbers) in kinds {
            let names =
                String::from_iter(numbers.iter().map(|number| format!("/R{number} {number} 0 R ")));
            _ = write!(entries, "/{kind} <<{names}>> ");
        }
        format!("/Resources <<{entries}>>")
    }

    pub(super) fn form(&mut self, content: &str, bounds: Rect, is_group: bool) -> Id {
        let group =
            if is_group { " /Group <</S /Transparency /CS /DeviceRGB /I true>>" } else { "" };
        let (corners, resources) =
            (Numbers(&[bounds.x0, bounds.y0, bounds.x1, bounds.y1]), self.resources(content));
        self.stream(
            "XObject",
            &format!("/Subtype /Form /BBox [{corners}] {resources}{group}"),
            content.as_bytes(),
        )
    }

    pub(super) fn finish(mut self, size: Size, content: &str) -> Vec<u8> {
        let (resources, Id(stream)) =
            (self.resources(content), self.stream("", "", content.as_bytes()));
        let (page, pages, sides) =
            (stream + 1, stream + 2, Numbers(&[size.width.max(0.1), size.height.max(0.1)]));
        self.dictionary("", &format!("/Type /Page /Parent {pages} 0 R /MediaBox [0 0 {sides}] {resources} /Contents {stream} 0 R"));
        self.dictionary("", &format!("/Type /Pages /Kids [{page} 0 R] /Count 1"));
        let Id(root) = self.dictionary("", &format!("/Type /Catalog /Pages {pages} 0 R"));
        let (mut file, count) = (b"%PDF-1.4\n".to_vec(), root + 1);
        let mut table = format!("xref\n0 {count}\n0000000000 65535 f \n");
        for (number, (_, object)) in (1..).zip(&self.objects) {
            _ = writeln!(table, "{:010} 00000 n ", file.len());
            file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
        }
        _ = writeln!(
            table,
            "trailer\n<</Size {count} /Root {root} 0 R>>\nstartxref\n{}\n%%EOF",
            file.len()
        );
        [file, table.into_bytes()].concat()
    }
}
