// A FIFO between two clock domains, with Gray-coded pointers, asynchronous resets and a memory.
module async_fifo (
    input            write_clock,
    input            write_reset_n,
    input            write,
    input      [7:0] write_data,
    output           full,
    input            read_clock,
    input            read_reset,
    input            read,
    output reg [7:0] read_data,
    output           empty,
    output     [3:0] level
);
  reg [7:0] memory[0:7];
  reg [3:0] head, head_gray, head_crossing, head_seen;
  reg [3:0] tail, tail_gray, tail_crossing, tail_seen;

  wire [3:0] next_head = head + (write && !full);
  wire [3:0] next_tail = tail + (read && !empty);
  assign full = head_gray == {~tail_seen[3:2], tail_seen[1:0]};
  assign empty = tail_gray == head_seen;
  assign level = {head_seen[3], ^head_seen[3:2], ^head_seen[3:1], ^head_seen} - tail;

  always @(posedge write_clock) if (write && !full) memory[head[2:0]] <= write_data;

  always @(posedge write_clock or negedge write_reset_n)
    if (!write_reset_n) {head, head_gray, tail_crossing, tail_seen} <= 0;
    else begin
      head <= next_head;
      head_gray <= next_head ^ (next_head >> 1);
      {tail_seen, tail_crossing} <= {tail_crossing, tail_gray};
    end

  always @(posedge read_clock or posedge read_reset)
    if (read_reset) {tail, tail_gray, head_crossing, head_seen, read_data} <= 0;
    else begin
      tail <= next_tail;
      tail_gray <= next_tail ^ (next_tail >> 1);
      {head_seen, head_crossing} <= {head_crossing, head_gray};
      if (read && !empty) read_data <= memory[tail[2:0]];
    end
endmodule
