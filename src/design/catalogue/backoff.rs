//! Spaces out a piece of work for as long as it finds nothing.

#[derive(Default)]
pub(super) struct Backoff {
    pub tries: usize,
    pause: usize,
    waited: usize,
}

impl Backoff {
    pub fn is_due(&mut self) -> bool {
        self.waited += 1;
        self.waited > self.pause
    }

    pub fn record(&mut self, has_found: bool) {
        (self.tries, self.waited) = (self.tries + 1, 0);
        self.pause = if has_found { self.pause / 2 } else { self.pause + 1 + self.pause / 4 };
    }
}
