// Tangled from web/weave/dialect/chain.web.
#[derive(Clone, Copy, Default)]
pub(super) struct Chain {
    first: u32,
    last: u32,
}

impl Chain {
    pub(super) fn is_empty(self) -> bool {
        self.first == 0
    }
}

pub(super) struct Chains<M> {
    links: Vec<(M, u32)>,
}

impl<M: Copy> Chains<M> {
    pub(super) fn with_capacity(marks: usize, filler: M) -> Self {
        let mut links = Vec::with_capacity(marks);
        links.push((filler, 0));
        Self { links }
    }

    pub(super) fn clear(&mut self) {
        self.links.truncate(1);
    }

    #[inline(always)]
    pub(super) fn join(&mut self, chain: &mut Chain, tail: Chain) {
        if chain.first == 0 {
            *chain = tail;
        } else if tail.first != 0 {
            self.links[chain.last as usize].1 = tail.first;
            chain.last = tail.last;
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, chain: &mut Chain, mark: M) {
        let link = self.next_link();
        self.links.push((mark, 0));
        self.links[chain.last as usize].1 = link;
        chain.first = if chain.first == 0 { link } else { chain.first };
        chain.last = link;
    }

    pub(super) fn next_link(&self) -> u32 {
        self.links.len() as u32
    }

    pub(super) fn get(&self, link: u32) -> Option<&M> {
        self.links.get(link as usize).filter(|_| link != 0).map(|(mark, _)| mark)
    }

    pub(super) fn set(&mut self, link: u32, mark: M) {
        self.links[link as usize].0 = mark;
    }

    #[inline(always)]
    pub(super) fn walk(&self, chain: Chain) -> impl Iterator<Item = M> {
        let mut link = chain.first;
        std::iter::from_fn(move || {
            let mark;
            (mark, link) = *self.links.get(link as usize).filter(|_| link != 0)?;
            Some(mark)
        })
    }
}
