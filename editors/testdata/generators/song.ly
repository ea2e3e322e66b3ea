\version "2.24.0"
%% A chord.
{ <c e g
>4 }
