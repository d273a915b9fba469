// A symmetric low-pass filter of eight taps, with a saturating output.
module filter (
    input clock,
    input reset,
    input signed [7:0] sample,
    output reg signed [7:0] result
);
  reg signed [7:0] x0, x1, x2, x3, x4, x5, x6, x7;
  wire signed [8:0] a = x0 + x7, b = x1 + x6, c = x2 + x5, d = x3 + x4;
  wire signed [15:0] sum = b * 7'sd5 - a * 7'sd3 + c * 7'sd23 + d * 7'sd41;
  wire overflow = sum[15] != sum[14];

  always @(posedge clock) begin
    {x7, x6, x5, x4, x3, x2, x1, x0} <= reset ? 64'd0 : {x6, x5, x4, x3, x2, x1, x0, sample};
    result <= overflow ? {sum[15], {7{~sum[15]}}} : sum[14:7];
  end
endmodule
