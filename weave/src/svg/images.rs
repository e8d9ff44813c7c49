// Tangled from web/weave/svg/images.web.
use kurbo::{Affine, Rect, Size};
use roxmltree::Node;

use super::file::Id;
use super::painter::Painter;
use super::shapes::{fitted, onto};
use super::style::Style;
use super::xml;

impl<'a> Painter<'a, '_> {
    pub(super) fn image(&mut self, node: Node<'a, 'a>, style: &Style<'a>) -> Option<Rect> {
        let known = self.pictures.get(&node.id()).copied();
        let Some((id, size)) = known.or_else(|| self.read(node)) else {
            self.lose(
                node,
                "an inner image is not drawn: it must be PNG, JPEG or SVG, within the file",
            );
            return None;
        };
        self.pictures.insert(node.id(), (id, size));
        let [x, y] = self.lengths(node, ["x", "y"], style);
        let sides = match ["width", "height"].map(|key| self.length(node, key, style)) {
            [Some(width), Some(height)] => Size::new(width, height),
            [Some(width), None] => size * (width / size.width),
            [None, height] => size * height.map_or(1.0, |height| height / size.height),
        };
        let area =
            Some(Rect::from_origin_size((x, y), sides)).filter(|_| sides.min_side() > 0.0)?;
        self.put(&[x, y, sides.width, sides.height], "re W n");
        let upright = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, 1.0]);
        self.transform(fitted(node, size.to_rect(), area) * onto(size.to_rect()) * upright);
        self.put(&[], &format!("{id} Do"));
        Some(area)
    }

    fn read(&mut self, node: Node) -> Option<(Id, Size)> {
        let address = xml::href(node)?;
        self.spend(node, address.len())?;
        let bytes = data(address)?;
        match bytes.get(..2)? {
            b"\x89P" => self.png(node, &bytes),
            b"\xFF\xD8" => self.jpeg(&bytes),
            _ => self.inner_svg(node, &bytes),
        }
    }

    fn png(&mut self, node: Node, bytes: &[u8]) -> Option<(Id, Size)> {
        let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().ok()?;
        let length = reader.output_buffer_size().filter(|&length| length <= 64 << 20)?;
        self.spend(node, length / 8)?;
        let mut pixels = vec![0; length];
        let png::OutputInfo { width, height, color_type, .. } =
            reader.next_frame(&mut pixels).ok()?;
        let (samples, colours) =
            (color_type.samples(), if color_type.samples() < 3 { 1 } else { 3 });
        let mut entries = picture(width, height, colours)?;
        if samples > colours {
            let opacities =
                Vec::from_iter(pixels.chunks_exact(samples).map(|pixel| pixel[colours]));
            let Id(mask) = self.job.file.stream("", &picture(width, height, 1)?, &opacities);
            entries += &format!(" /SMask {mask} 0 R");
            pixels =
                pixels.chunks_exact(samples).flat_map(|pixel| &pixel[..colours]).copied().collect();
        }
        Some((
            self.job.file.stream("XObject", &entries, &pixels),
            Size::new(width.into(), height.into()),
        ))
    }

    fn jpeg(&mut self, bytes: &[u8]) -> Option<(Id, Size)> {
        let mut rest = &bytes[2..];
        loop {
            match *rest {
                [0xFF, 0xC0..=0xC2, _, _, 8, h1, h0, w1, w0, colours, ..] => {
                    let [width, height] =
                        [[w1, w0], [h1, h0]].map(|it| u32::from(u16::from_be_bytes(it)));
                    let entries = picture(width, height, colours.into())? + " /Filter /DCTDecode";
                    return Some((
                        self.job.file.stream("XObject", &entries, bytes),
                        Size::new(width.into(), height.into()),
                    ));
                }
                [0xFF, _, high, low, ..] => {
                    rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..)?
                }
                _ => return None,
            }
        }
    }

    fn inner_svg(&mut self, node: Node, bytes: &[u8]) -> Option<(Id, Size)> {
        let text = xml::decoded(bytes).ok().filter(|text| !text.contains("<!ENTITY"))?;
        let (document, known) = (xml::parse(&text).ok()?, self.job.losses.len());
        let mut painter = Painter::new(&document, self.job);
        let size = painter.natural_size()?;
        painter.transform(Affine::new([
            size.width.recip(),
            0.0,
            0.0,
            -size.height.recip(),
            0.0,
            1.0,
        ]));
        let content = painter.picture(size);
        self.job.losses[known..].iter_mut().for_each(|loss| loss.0 = node.range().start);
        self.job.refusal.iter_mut().for_each(|refusal| refusal.0 = node.range().start);
        Some((self.job.file.form(&content, Rect::new(0.0, 0.0, 1.0, 1.0), false), size))
    }
}

fn data(address: &str) -> Option<Vec<u8>> {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let (kind, text) = address.trim().strip_prefix("data:")?.split_once(',')?;
    let text = percent_encoding::percent_decode_str(text);
    if !kind.ends_with("base64") {
        return Some(text.collect());
    }
    let (mut bytes, mut bits, mut count) = (Vec::new(), 0_usize, 0);
    for digit in text.filter_map(|byte| memchr::memchr(byte, DIGITS)) {
        (bits, count) = ((bits << 6 | digit) & 0xFFFF, count + 6);
        if count >= 8 {
            count -= 8;
            bytes.push((bits >> count) as u8);
        }
    }
    Some(bytes)
}

fn picture(width: u32, height: u32, colours: usize) -> Option<String> {
    let space =
        [(1, "Gray"), (3, "RGB")].iter().find(|it| it.0 == colours && width > 0 && height > 0)?.1;
    Some(format!(
        "/Subtype /Image /Width {width} /Height {height} /BitsPerComponent 8 /ColorSpace /Device{space}"
    ))
}
