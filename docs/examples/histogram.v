// Counts how often each byte occurs: a block RAM, an adder, and some logic around them.
module histogram (
    input clock,
    input valid,
    input clear,
    input [7:0] value,
    output reg [15:0] count
);
  reg [15:0] counts[0:255];
  reg [7:0] address;
  reg counting, clearing;
  wire [15:0] next = clearing ? 16'd0 : &count ? count : count + 16'd1;

  always @(posedge clock) begin
    {address, counting, clearing} <= {value, valid, clear};
    count <= counts[value];
    if (counting || clearing) counts[address] <= next;
  end
endmodule
