`timescale 1ns / 1ps
// Buses, expressions, primitives and flip-flops.
module buses (a, y, \odd.name , clk, q, any);
  input [3:0] a;
  input \odd.name , clk;
  output [0:3] y;
  output reg [1:0] q = 2'b10;
  output any;
  (* unused *) wire [1:0] low = a[1:0] ^ {2{\odd.name }};
  wire t;
  supply1 high;
  reg last;
  nand first (t, a[3], a[2], high), (u, a[0], last);
  not (v, u);
  /* A choice of two. */
  assign y = t ? {low, ~a[3:2]} : a & 4'hc | 4'd1, any = |a && !v || ^~q;
  always @(posedge clk) begin
    q <= {q[0], t};
    last <= v;
  end
  initial last = 1'bx;
endmodule
