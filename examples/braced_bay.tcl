# The frame of braced_bay.py as an ordinary OpenSees Tcl script, in kip and inch.
wipe
model BasicBuilder -ndm 2 -ndf 3
set bay 300.0
set storey 150.0
set next 99
uniaxialMaterial Steel02 1 50.0 29000.0 0.003 20.0 0.925 0.15
uniaxialMaterial Steel02 2 50.0 29000.0 0.003 20.0 0.925 0.15

proc wideFlange {tag d bf tf tw} {
    set web [expr {$d / 2 - $tf}]
    section Fiber $tag {
        patch rect 1 4 1 $web [expr {-$bf / 2}] [expr {$d / 2}] [expr {$bf / 2}]
        patch rect 1 12 1 -$web [expr {-$tw / 2}] $web [expr {$tw / 2}]
        patch rect 1 4 1 [expr {-$d / 2}] [expr {-$bf / 2}] -$web [expr {$bf / 2}]
    }
}
wideFlange 1 12.7 12.2 0.9 0.55
wideFlange 2 18.6 11.1 0.87 0.535
section Fiber 3 {patch circ 2 24 2 0 0 2.625 3.0 0 360}
geomTransf PDelta 1
geomTransf Corotational 2

foreach {tag line level} {1 0 0  3 2 0  11 0 1  12 1 1  13 2 1  21 0 2  23 2 2} {
    node $tag [expr {$line * $bay / 2}] [expr {$level * $storey}]
}
fixY 0.0 1 1 1

proc pin {at} {
    node [incr ::next] {*}[nodeCoord $at]
    equalDOF $at $::next 1 2
    return $::next
}

foreach {tag i j} {1 1 11  2 11 21  3 3 13  4 13 23} {element nonlinearBeamColumn $tag $i $j 4 1 1}
element forceBeamColumn 11 [pin 11] 12 4 2 1
element forceBeamColumn 12 12 [pin 13] 1 "Lobatto 2 4"
element forceBeamColumn 13 [pin 21] [pin 23] 1 Lobatto 2 4
foreach {tag corner} {20 1  30 3  40 21  50 23} {
    lassign [nodeCoord $corner] x y
    set dx [expr {$bay / 2 - $x}]
    set dy [expr {$storey - $y}]
    set last [pin $corner]
    foreach s {0.25 0.5 0.75} {
        set camber [expr {sin(acos(-1) * $s) / 1000}]
        node [incr next] [expr {$x + $s * $dx - $camber * $dy}] [expr {$y + $s * $dy + $camber * $dx}]
        element forceBeamColumn $tag $last $next 4 3 2
        set last $next
        incr tag
    }
    element forceBeamColumn $tag $last [pin 12] 4 3 2
}

constraints Transformation
numberer RCM
system BandGeneral
test NormDispIncr 1e-9 30
algorithm Newton
integrator LoadControl 0.2
analysis Static
pattern Plain 1 Linear {eleLoad -ele 11 12 13 -type -beamUniform -0.12}
analyze 5
loadConst -time 0.0
pattern Plain 2 "Linear -factor 1.0" {
    foreach {at force} {11 15 13 15 21 30 23 30} {load $at $force 0 0}
}
recorder Node -file roof.out -time -node 21 -dof 1 disp
analyze 5
puts "Roof drift: [expr {[nodeDisp 21 1] / (2 * $storey)}]"
exit
