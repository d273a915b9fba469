// Instances of every kind, and a hierarchy with parameters.
module boxes(clock, reset_n, a, pad, y, q, bus);
  input clock, reset_n;
  input signed [3:0] a;
  inout [1:0] pad;
  output [4:1] y;
  (* init = 2'b1x *) output [1:0] q;
  output bus;
  wire [2:0] word;
  wire spare, hit;
  reg held = 1'b0, flag;

  (* keep, src = "boxes.v: *) \"here\"" *)
  ram #(.DEPTH(2 ** 4), .MODE("wide #1"), .GAIN(-1.5), .INIT(8'hx5))
      store (.clock(clock), .address({a[1:0], 1'bz, hit}), .data(word), .busy());
  unknown #(3) u$1 (word[0] & a[3], , spare);
  defparam store.EXTRA = -3;
  io \pad[0].io (.PAD(pad[0]), .I(~spare));
  assign pad[1] = held ? a[0] : 1'bz;
  bufif0 (bus, a[1], flag);
  notif1 #1 (bus, a[2], flag);

  mix #(.WIDTH(4)) inner (.a(a[1:0]), .b(word), .y(y));
  \$lut #(.WIDTH(2), .LUT(4'h6)) table_ (.A(word[2:1]), .Y(hit));
  \$_SDFFE_PN1P_ first (.C(clock), .R(reset_n), .E(hit), .D(spare), .Q(q[0]));
  \$_DFF_PN1_ second (.C(clock), .R(reset_n), .D(q[0]), .Q(q[1]));
  always @(posedge clock or negedge reset_n) if (!reset_n) held <= 0; else if (hit) held <= a[2];
  always @* if (!clock) flag = held;
endmodule

module mix #(parameter WIDTH = 1) (input [WIDTH-1:0] a, b, output [WIDTH-1:0] y);
  wire low;
  probe tap (.i(a[0]), .o(low));
  assign y = a ^ b ^ low;
endmodule

(* blackbox *)
module ram #(parameter DEPTH = 2, MODE = "", GAIN = 1.0, INIT = 0, EXTRA = 0)
    (input clock, input [4:1] address, output reg [2:0] data, output busy);
  always @(posedge clock) data <= address + 1;
endmodule
