// Widths, precedence and selects, on which the reader must agree with Yosys.
module expressions (a, \b.us , s, one, wide, narrow, flags, lone);
  input [3:0] a;
  input [6:4] \b.us ;
  input s;
  input [0:0] one;
  output [7:0] wide;
  output [1:0] narrow;
  output [5:0] flags;
  output [3:3] lone;
  wire [0:3] up = a ^ ~\b.us ;
  assign wide = s ? ~a & 8'hb7 : {~\b.us [5:4], {2{up[1], s}}} ~^ a;
  assign {narrow, flags[5]} = up[0:2] | a[3] & one ^ 6;
  assign flags[4:0] = {&a, ~^up, !\b.us , a && s || ~|up[2:3], ^{a, s}};
  xnor (lone, a[0], one, s);
endmodule
