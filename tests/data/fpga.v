// A little of all that an FPGA flow hands to its mapper: carry chains, a block RAM, a small RAM that
// is read without a clock, wide multiplexers, and registers with enables, resets and initial values.
module top(input clock, reset, write, input [7:0] a, b, input [3:0] select, output reg [7:0] sum = 0,
           output reg [3:0] count = 9, output reg [7:0] word, output [3:0] nibble,
           output picked, less, never, not_write, again);
  reg [7:0] block [0:255];
  reg [3:0] few [0:3];
  wire [15:0] both = {a ^ sum, b};
  wire [8:0] total = a + b;

  assign nibble = few[select[1:0]], picked = both[select], less = a < sum;
  assign never = a[0] & a[1] & ~(a[0] | a[2]), not_write = ~write, again = ~(a >= sum);
  always @(posedge clock) begin
    sum <= reset ? 0 : total[8] ^ a[0] ^ b[0] ? total[7:0] - sum : {sum[6:0], picked};
    if (less) count <= count + 3;
    if (write) block[{4'd0, select} ^ {b[7], 7'd0}] <= total[7:0];
    else word <= block[{a[7], 3'd0, a[3:0]}];
    if (write) few[b[1:0]] <= a[3:0] & count;
  end
endmodule
