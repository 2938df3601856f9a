"""What the front ends share of the operating system: files, streams, exit statuses and supervised processes."""
