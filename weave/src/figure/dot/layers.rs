// Tangled from web/weave/figure/dot/layers.web.
use crate::figure::drawing::Point;

#[derive(Default)]
pub(super) struct Slot {
    pub(super) centre: Point,
    pub(super) half: Point,
    /// The slots that it is joined to in the layer above, and in the layer below.
    neighbours: [Vec<usize>; 2],
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) slots: Vec<Slot>,
    pub(super) routes: Vec<Vec<usize>>,
    layers: Vec<Vec<usize>>,
}

const ABOVE: usize = 0;
const BELOW: usize = 1;

/// For each node, those that must lie below it.
fn successors(count: usize, edges: &[(usize, usize, Point)]) -> Vec<Vec<usize>> {
    let mut below = vec![Vec::new(); count];
    for &(tail, head, _) in edges.iter().filter(|edge| edge.0 != edge.1) {
        let (mut reached, mut due) = (vec![false; count], vec![head]);
        while let Some(node) = due.pop() {
            if !std::mem::replace(&mut reached[node], true) {
                due.extend(&below[node]);
            }
        }
        let (upper, lower) = if reached[tail] { (head, tail) } else { (tail, head) };
        below[upper].push(lower);
    }
    below
}

fn ranks(below: &[Vec<usize>]) -> Vec<usize> {
    let mut above = vec![0; below.len()];
    below.iter().flatten().for_each(|&node| above[node] += 1);
    let (mut ranks, mut waiting) = (vec![0; below.len()], above.clone());
    let mut sorted = Vec::from_iter((0..below.len()).filter(|&node| above[node] == 0));
    for next in 0..below.len() {
        let node = sorted[next];
        for &lower in &below[node] {
            ranks[lower] = ranks[lower].max(ranks[node] + 1);
            waiting[lower] -= 1;
            sorted.extend((waiting[lower] == 0).then_some(lower));
        }
    }
    for &node in sorted.iter().rev().filter(|&&node| below[node].len() > above[node]) {
        ranks[node] = below[node].iter().map(|&lower| ranks[lower] - 1).min().unwrap_or(0);
    }
    ranks
}

impl Layout {
    /// Places nodes of the given half sizes. An edge has its tail, its head and half its label's size.
    pub(super) fn new(nodes: &[Point], edges: &[(usize, usize, Point)]) -> Option<Self> {
        const MOST_SLOTS: usize = 3000;
        let (ranks, mut layout) = (ranks(&successors(nodes.len(), edges)), Self::default());
        layout.layers.resize(2 * ranks.iter().max().unwrap_or(&0) + 1, Vec::new());
        for (&half, rank) in nodes.iter().zip(&ranks) {
            layout.add(2 * rank, half);
        }
        for &(tail, head, label) in edges {
            let (upper, lower) =
                if ranks[tail] < ranks[head] { (tail, head) } else { (head, tail) };
            let (middle, mut route) =
                ((ranks[upper] + ranks[lower]).saturating_sub(1) | 1, vec![upper]);
            for layer in 2 * ranks[upper] + 1..2 * ranks[lower] {
                route.push(
                    layout.add(layer, if layer == middle { label } else { Point::default() }),
                );
            }
            route.extend((upper != lower).then_some(lower));
            for pair in route.windows(2) {
                layout.slots[pair[0]].neighbours[BELOW].push(pair[1]);
                layout.slots[pair[1]].neighbours[ABOVE].push(pair[0]);
            }
            if upper != tail {
                route.reverse();
            }
            layout.routes.push(route);
            (layout.slots.len() <= MOST_SLOTS).then_some(())?;
        }
        layout.order();
        layout.spread();
        layout.stack();
        Some(layout)
    }

    fn add(&mut self, layer: usize, half: Point) -> usize {
        self.layers[layer].push(self.slots.len());
        self.slots.push(Slot { half, ..Slot::default() });
        self.slots.len() - 1
    }

    fn order(&mut self) {
        (0..self.layers.len()).for_each(|layer| self.number(layer));
        let mut best = (self.crossings(), self.layers.clone());
        for side in [ABOVE, BELOW].repeat(4) {
            for layer in self.sweep(side) {
                let mut keyed = Vec::from_iter(
                    self.layers[layer].iter().map(|&it| (self.mean(it, &[side]), it)),
                );
                keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
                self.layers[layer] = keyed.into_iter().map(|it| it.1).collect();
                self.number(layer);
            }
            let crossings = self.crossings();
            if crossings < best.0 {
                best = (crossings, self.layers.clone());
            }
        }
        self.layers = best.1;
    }

    fn number(&mut self, layer: usize) {
        for (place, &slot) in self.layers[layer].iter().enumerate() {
            self.slots[slot].centre.0 = place as f32;
        }
    }

    fn sweep(&self, side: usize) -> Vec<usize> {
        let layers = 0..self.layers.len();
        if side == ABOVE { layers.collect() } else { layers.rev().collect() }
    }

    fn mean(&self, slot: usize, sides: &[usize]) -> f32 {
        let others = sides.iter().flat_map(|&side| &self.slots[slot].neighbours[side]);
        match others.clone().count() {
            0 => self.slots[slot].centre.0,
            count => others.map(|&it| self.slots[it].centre.0).sum::<f32>() / count as f32,
        }
    }

    fn crossings(&self) -> usize {
        let mut count = 0;
        for layer in &self.layers {
            let mut earlier = Vec::new();
            for &slot in layer {
                let ends =
                    self.slots[slot].neighbours[BELOW].iter().map(|&it| self.slots[it].centre.0);
                for end in ends.clone() {
                    count += earlier.iter().filter(|&&it| it > end).count();
                }
                earlier.extend(ends);
            }
        }
        count
    }

    fn spread(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.centre.0 = 0.0);
        let one_way = [&[ABOVE][..], &[BELOW]].repeat(4);
        for sides in one_way.into_iter().chain([&[ABOVE, BELOW][..], &[BELOW, ABOVE]].repeat(12)) {
            self.sweep(sides[0]).into_iter().for_each(|layer| self.settle(layer, sides));
        }
        (1..self.layers.len()).step_by(2).for_each(|layer| self.settle(layer, &[ABOVE, BELOW]));
    }

    fn settle(&mut self, layer: usize, sides: &[usize]) {
        let room = |half: f32| if half > 0.0 { half + 10.0 } else { 6.0 };
        let wish = |&it: &usize| (self.mean(it, sides), room(self.slots[it].half.0));
        let places = apart(&Vec::from_iter(self.layers[layer].iter().map(wish)));
        for (&slot, place) in self.layers[layer].iter().zip(places) {
            self.slots[slot].centre.0 = place;
        }
    }

    fn stack(&mut self) {
        let mut edge = 0.0;
        for layer in &self.layers {
            let (mut half, mut gap) = (0.0_f32, 18.0_f32);
            for slot in layer.iter().map(|&it| &self.slots[it]) {
                half = half.max(slot.half.1);
                for &other in &slot.neighbours[ABOVE] {
                    gap = gap.max((self.slots[other].centre.0 - slot.centre.0).abs() / 3.0);
                }
            }
            let middle = edge + gap.min(80.0) + half;
            layer.iter().for_each(|&slot| self.slots[slot].centre.1 = middle);
            edge = middle + half;
        }
    }
}

/// Centres for a row of things, each of which has a wish and a half width.
fn apart(row: &[(f32, f32)]) -> Vec<f32> {
    let (mut blocks, mut offsets, mut edge) = (Vec::<(f32, f32)>::new(), Vec::new(), 0.0);
    for &(wish, half) in row {
        offsets.push(edge + half);
        let (mut sum, mut count) = (wish - edge - half, 1.0);
        while let Some(last) = blocks.pop_if(|last| last.0 / last.1 > sum / count) {
            (sum, count) = (sum + last.0, count + last.1);
        }
        blocks.push((sum, count));
        edge += 2.0 * half;
    }
    let shifts =
        blocks.iter().flat_map(|&(sum, count)| std::iter::repeat_n(sum / count, count as usize));
    shifts.zip(offsets).map(|(shift, offset)| shift + offset).collect()
}
