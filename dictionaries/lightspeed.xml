<?xml version="1.0" encoding="UTF-8"?>
<!-- Fixed-width layouts, not FIX. docs/adding-a-venue.md explains the attributes. -->
<fix layout="fixed" title="Lightspeed 2.0.31">
  <messages>
    <message name="SystemStatus" msgtype="S" direction="in" section="3.1" doc="the gateway's mode, at login and whenever it changes.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="S"/>
      <field name="SystemMode" offset="9" width="1" required="Y"/>
    </message>
    <message name="VenueStatus" msgtype="V" direction="in" section="3.2" doc="a route opens, closes, fails or recovers.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="V"/>
      <field name="Route" offset="9" width="1" required="Y"/>
      <field name="RouteStatus" offset="10" width="1" required="Y"/>
    </message>
    <message name="StartOfDayPosition" msgtype="P" direction="in" section="3.4" doc="a position held overnight; a later one for the symbol replaces it.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="P"/>
      <field name="PositionSide" offset="9" width="1" required="Y"/>
      <field name="Shares" offset="10" width="6" required="Y"/>
      <field name="Symbol" offset="16" width="6" required="Y"/>
      <field name="ClosingPrice" offset="22" width="10" required="Y"/>
      <field name="Account" offset="32" width="10" required="N"/>
    </message>
    <message name="BuyingPower" msgtype="D" direction="in" section="3.5" doc="the day's opening buying power; a later one replaces it.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="D"/>
      <field name="Scope" offset="9" width="1" required="Y"/>
      <field name="Amount" offset="10" width="10" required="Y"/>
      <field name="Account" offset="20" width="10" required="N"/>
    </message>
    <message name="DoneAwayTrade" msgtype="T" direction="in" section="3.6" doc="a trade for the account that this session did not enter.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="T"/>
      <field name="Side" offset="9" width="1" required="Y"/>
      <field name="Shares" offset="10" width="6" required="Y"/>
      <field name="Symbol" offset="16" width="6" required="Y"/>
      <field name="Price" offset="22" width="10" required="Y"/>
      <field name="DoneAwayID" offset="32" width="9" required="Y"/>
      <field name="Account" offset="41" width="10" required="N"/>
    </message>
    <message name="BrokenDoneAwayTrade" msgtype="K" direction="in" section="3.7" doc="a done-away trade will not clear.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="K"/>
      <field name="DoneAwayID" offset="9" width="9" required="Y"/>
      <field name="Account" offset="18" width="10" required="N"/>
    </message>
    <message name="Accepted" msgtype="A" direction="in" section="4.1" doc="the market has acknowledged an order.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="A"/>
      <field name="Token" offset="9" width="16" required="Y"/>
      <field name="OrderID" offset="25" width="9" required="Y"/>
      <field name="Route" offset="34" width="1" required="Y"/>
      <field name="Side" offset="35" width="1" required="Y"/>
      <field name="Shares" offset="36" width="6" required="Y"/>
      <field name="DisplayShares" offset="42" width="6" required="N"/>
      <field name="Symbol" offset="48" width="6" required="Y"/>
      <field name="MarketablePrice" offset="54" width="10" required="Y"/>
      <field name="DiscretionaryOffset" offset="64" width="5" required="N"/>
      <field name="AcceptedTimeInForce" offset="69" width="5" required="Y"/>
      <field name="AcceptedDisplay" offset="74" width="1" required="N"/>
      <field name="VenueData" offset="75" width="20" required="N"/>
      <field name="SecondaryShares" offset="95" width="6" required="N"/>
      <field name="PegType" offset="101" width="1" required="N"/>
      <field name="RefreshInterval" offset="102" width="1" required="N"/>
      <field name="MMID" offset="103" width="4" required="N"/>
      <field name="Account" offset="107" width="10" required="N"/>
    </message>
    <message name="Rejected" msgtype="J" direction="in" section="4.2" doc="an order was refused; its token is spent.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="J"/>
      <field name="Token" offset="9" width="16" required="Y"/>
      <field name="RejectReason" offset="25" width="1" required="Y"/>
      <field name="Account" offset="26" width="10" required="N"/>
    </message>
    <message name="RejectedCancel" msgtype="Q" direction="in" section="4.3" doc="a cancel failed. None comes if the order had filled.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="Q"/>
      <field name="Token" offset="9" width="16" required="Y"/>
      <field name="CancelRejectReason" offset="25" width="1" required="Y"/>
      <field name="Account" offset="26" width="10" required="N"/>
    </message>
    <message name="Executed" msgtype="E" direction="in" section="4.4" doc="a fill.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="E"/>
      <field name="Token" offset="9" width="16" required="Y"/>
      <field name="Shares" offset="25" width="6" required="Y"/>
      <field name="Price" offset="31" width="10" required="Y"/>
      <field name="ExecutionID" offset="41" width="9" required="Y"/>
      <field name="Contra" offset="50" width="4" required="N"/>
      <field name="Liquidity" offset="54" width="1" required="N"/>
      <field name="VenueData" offset="55" width="13" required="N"/>
      <field name="Route" offset="68" width="1" required="N"/>
      <field name="Route" offset="69" width="1" required="N" attribute="ExecutedOn" doc="where it traded."/>
      <field name="Account" offset="70" width="10" required="N"/>
    </message>
    <message name="BrokenTrade" msgtype="B" direction="in" section="4.5" doc="a fill will not clear.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="B"/>
      <field name="Token" offset="9" width="16" required="Y"/>
      <field name="ExecutionID" offset="25" width="9" required="Y"/>
      <field name="BreakReason" offset="34" width="1" required="Y"/>
      <field name="Account" offset="35" width="10" required="N"/>
    </message>
    <message name="Cancelled" msgtype="C" direction="in" section="6.2" doc="shares were taken off an order.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="C"/>
      <field name="Token" offset="9" width="16" required="Y"/>
      <field name="Shares" offset="25" width="6" required="Y" doc="how many shares were cancelled."/>
      <field name="CancelReason" offset="31" width="1" required="N"/>
      <field name="Account" offset="32" width="10" required="N"/>
    </message>
    <message name="PositionResponse" msgtype="IP" direction="in" section="7.2" doc="one position, in answer to a query.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="I"/>
      <field name="QueryKind" offset="9" width="1" required="Y" constant="P"/>
      <field name="QueryID" offset="10" width="10" required="N"/>
      <field name="More" offset="20" width="6" required="Y"/>
      <field name="PositionSide" offset="26" width="1" required="N"/>
      <field name="Shares" offset="27" width="6" required="N"/>
      <field name="Symbol" offset="33" width="6" required="N"/>
      <field name="Account" offset="39" width="10" required="N"/>
    </message>
    <message name="RuleResponse" msgtype="IR" direction="in" section="7.3" doc="one risk rule, in answer to a query.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="I"/>
      <field name="QueryKind" offset="9" width="1" required="Y" constant="R"/>
      <field name="QueryID" offset="10" width="10" required="N"/>
      <field name="More" offset="20" width="6" required="Y"/>
      <field name="RiskRule" offset="26" width="10" required="N"/>
      <field name="RuleValue" offset="36" width="20" required="N"/>
      <field name="Symbol" offset="56" width="6" required="N"/>
      <field name="RuleAction" offset="62" width="1" required="N"/>
      <field name="Account" offset="63" width="10" required="N"/>
    </message>
    <message name="ShortResponse" msgtype="IS" direction="in" section="7.4" doc="one stock's short status, in answer to a query.">
      <field name="Timestamp" offset="0" width="8" required="Y"/>
      <field name="MessageType" offset="8" width="1" required="Y" constant="I"/>
      <field name="QueryKind" offset="9" width="1" required="Y" constant="S"/>
      <field name="QueryID" offset="10" width="10" required="N"/>
      <field name="More" offset="20" width="6" required="Y"/>
      <field name="Symbol" offset="26" width="6" required="N"/>
      <field name="ShortMode" offset="32" width="1" required="N"/>
      <field name="ShortAvailability" offset="33" width="1" required="N"/>
      <field name="ExposureFactor" offset="34" width="3" required="N"/>
      <field name="Firm" offset="37" width="10" required="N"/>
      <field name="SharesAllocated" offset="47" width="9" required="N"/>
      <field name="SharesConsumed" offset="56" width="9" required="N"/>
      <field name="Reserved" offset="65" width="20" required="N"/>
      <field name="Account" offset="85" width="10" required="N"/>
    </message>
    <message name="InetOrder" msgtype="OI" direction="out" neworder="always" section="5.2" doc="a new order for Nasdaq, by OUCH.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="I"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="DisplayShares" offset="25" width="6" required="Y"/>
      <field name="Symbol" offset="31" width="6" required="Y"/>
      <field name="Price" offset="37" width="10" required="Y"/>
      <field name="DiscretionaryOffset" offset="47" width="5" required="Y" default="0"/>
      <field name="InetTimeInForce" offset="52" width="5" required="Y"/>
      <field name="InetDisplay" offset="57" width="1" required="Y"/>
      <field name="Account" offset="58" width="10" required="N"/>
    </message>
    <message name="ArcaOrder" msgtype="OA" direction="out" neworder="always" section="5.3" doc="a new order for Arca; price 0 is a market order.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="A"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="DisplayShares" offset="25" width="6" required="Y"/>
      <field name="Symbol" offset="31" width="6" required="Y"/>
      <field name="Price" offset="37" width="10" required="Y"/>
      <field name="DiscretionaryOffset" offset="47" width="5" required="Y" default="0"/>
      <field name="ArcaTimeInForce" offset="52" width="5" required="Y"/>
      <field name="Account" offset="57" width="10" required="N"/>
    </message>
    <message name="ArcaPeggedOrder" msgtype="OL" direction="out" neworder="always" section="5.4" doc="a new order for Arca, with a peg.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="L"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="DisplayShares" offset="25" width="6" required="Y"/>
      <field name="Symbol" offset="31" width="6" required="Y"/>
      <field name="Price" offset="37" width="10" required="Y"/>
      <field name="DiscretionaryOffset" offset="47" width="5" required="Y" default="0"/>
      <field name="ArcaPeggedTimeInForce" offset="52" width="5" required="Y"/>
      <field name="ArcaPeggedPeg" offset="57" width="1" required="N"/>
      <field name="PegDifference" offset="58" width="5" required="Y" default="0"/>
      <field name="Account" offset="63" width="10" required="N"/>
    </message>
    <message name="RashOrder" msgtype="OR" direction="out" neworder="always" section="5.5" doc="a new order for Nasdaq, by RASH.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="R"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="DisplayShares" offset="25" width="6" required="Y"/>
      <field name="Symbol" offset="31" width="6" required="Y"/>
      <field name="MarketablePrice" offset="37" width="10" required="Y"/>
      <field name="DiscretionaryOffset" offset="47" width="5" required="Y" default="0"/>
      <field name="RashTimeInForce" offset="52" width="5" required="Y"/>
      <field name="RashAlgorithm" offset="57" width="4" required="Y"/>
      <field name="RashDisplay" offset="61" width="1" required="Y"/>
      <field name="Outbound" offset="62" width="1" required="Y"/>
      <field name="Account" offset="63" width="10" required="N"/>
    </message>
    <message name="SuperDotOrder" msgtype="OD" direction="out" neworder="always" section="5.6" doc="a new order for NYSE SuperDOT.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="D"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="Symbol" offset="25" width="6" required="Y"/>
      <field name="MarketablePrice" offset="31" width="10" required="Y"/>
      <field name="SuperDotTimeInForce" offset="41" width="5" required="Y"/>
      <field name="Account" offset="46" width="10" required="N"/>
    </message>
    <message name="DirectPlusOrder" msgtype="OX" direction="out" neworder="always" section="5.7" doc="a new order for NYSE SuperDOT or DirectPlus.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="X"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="Symbol" offset="25" width="6" required="Y"/>
      <field name="MarketablePrice" offset="31" width="10" required="Y"/>
      <field name="DirectPlusTimeInForce" offset="41" width="5" required="Y"/>
      <field name="UseDirectPlus" offset="46" width="1" required="Y"/>
      <field name="ConversionAllowed" offset="47" width="1" required="Y"/>
      <field name="Account" offset="48" width="10" required="N"/>
    </message>
    <message name="NyseHiddenOrder" msgtype="OY" direction="out" neworder="always" section="5.8" doc="a new order for NYSE or AMEX, which may be hidden.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="Y"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="Symbol" offset="25" width="6" required="Y"/>
      <field name="MarketablePrice" offset="31" width="10" required="Y"/>
      <field name="NyseHiddenTimeInForce" offset="41" width="5" required="Y"/>
      <field name="UseDirectPlus" offset="46" width="1" required="Y"/>
      <field name="ConversionAllowed" offset="47" width="1" required="Y"/>
      <field name="NyseHiddenDisplay" offset="48" width="1" required="Y"/>
      <field name="DisplayShares" offset="49" width="6" required="Y"/>
      <field name="Account" offset="55" width="10" required="N"/>
    </message>
    <message name="BatsZOrder" msgtype="OT" direction="out" neworder="always" section="5.9" doc="a new order for BATS Z.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="T"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="DisplayShares" offset="25" width="6" required="Y"/>
      <field name="Symbol" offset="31" width="6" required="Y"/>
      <field name="Price" offset="37" width="10" required="Y"/>
      <field name="DiscretionaryOffset" offset="47" width="5" required="Y" default="0"/>
      <field name="BatsZTimeInForce" offset="52" width="5" required="Y"/>
      <field name="BatsZDisplay" offset="57" width="1" required="Y"/>
      <field name="BatsZRouting" offset="58" width="1" required="Y"/>
      <field name="Account" offset="59" width="10" required="N"/>
    </message>
    <message name="BatsYOrder" msgtype="OP" direction="out" neworder="always" section="5.10" doc="a new order for BATS Y.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="P"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="DisplayShares" offset="25" width="6" required="Y"/>
      <field name="Symbol" offset="31" width="6" required="Y"/>
      <field name="Price" offset="37" width="10" required="Y"/>
      <field name="DiscretionaryOffset" offset="47" width="5" required="Y" default="0"/>
      <field name="BatsYTimeInForce" offset="52" width="5" required="Y"/>
      <field name="BatsYPeg" offset="57" width="1" required="N"/>
      <field name="PegDifference" offset="58" width="5" required="Y" default="0"/>
      <field name="BatsYDisplay" offset="63" width="1" required="Y"/>
      <field name="BatsYRouting" offset="64" width="1" required="Y"/>
      <field name="Account" offset="65" width="10" required="N"/>
    </message>
    <message name="BatsPeggedOrder" msgtype="OB" direction="out" neworder="always" section="5.11" doc="a new order for BATS, with a peg.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="B"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="DisplayShares" offset="25" width="6" required="Y"/>
      <field name="Symbol" offset="31" width="6" required="Y"/>
      <field name="Price" offset="37" width="10" required="Y"/>
      <field name="DiscretionaryOffset" offset="47" width="5" required="Y" default="0"/>
      <field name="BatsPeggedTimeInForce" offset="52" width="5" required="Y"/>
      <field name="BatsPeggedPeg" offset="57" width="1" required="N"/>
      <field name="PegDifference" offset="58" width="5" required="Y" default="0"/>
      <field name="BatsPeggedDisplay" offset="63" width="1" required="Y"/>
      <field name="BatsPeggedRouting" offset="64" width="1" required="Y"/>
      <field name="Account" offset="65" width="10" required="N"/>
    </message>
    <message name="EdgaOrder" msgtype="OH" direction="out" neworder="always" section="5.12" doc="a new order for EDGA.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="H"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="DisplayShares" offset="25" width="6" required="Y"/>
      <field name="Symbol" offset="31" width="6" required="Y"/>
      <field name="Price" offset="37" width="10" required="Y"/>
      <field name="EdgaTimeInForce" offset="47" width="5" required="Y"/>
      <field name="EdgaPeg" offset="52" width="1" required="N"/>
      <field name="PegDifference" offset="53" width="5" required="Y" default="0"/>
      <field name="EdgaDisplay" offset="58" width="1" required="Y"/>
      <field name="Account" offset="59" width="10" required="N"/>
    </message>
    <message name="EdgxOrder" msgtype="OG" direction="out" neworder="always" section="5.13" doc="a new order for EDGX.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="G"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="DisplayShares" offset="25" width="6" required="Y"/>
      <field name="Symbol" offset="31" width="6" required="Y"/>
      <field name="Price" offset="37" width="10" required="Y"/>
      <field name="EdgxTimeInForce" offset="47" width="5" required="Y"/>
      <field name="EdgxPeg" offset="52" width="1" required="N"/>
      <field name="PegDifference" offset="53" width="5" required="Y" default="0"/>
      <field name="EdgxDisplay" offset="58" width="1" required="Y"/>
      <field name="EdgxRouting" offset="59" width="4" required="Y"/>
      <field name="Account" offset="63" width="10" required="N"/>
    </message>
    <message name="BostonOrder" msgtype="OO" direction="out" neworder="always" section="5.14" doc="a new order for Nasdaq BX.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="O"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="Symbol" offset="25" width="6" required="Y"/>
      <field name="Price" offset="31" width="10" required="Y"/>
      <field name="BostonTimeInForce" offset="41" width="5" required="Y"/>
      <field name="BostonDisplay" offset="46" width="1" required="Y"/>
      <field name="Account" offset="47" width="10" required="N"/>
    </message>
    <message name="NiteOrder" msgtype="ON" direction="out" neworder="always" section="5.15" doc="a new order for NITE.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="N"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="DisplayShares" offset="25" width="6" required="Y"/>
      <field name="Symbol" offset="31" width="6" required="Y"/>
      <field name="Price" offset="37" width="10" required="Y"/>
      <field name="NiteTimeInForce" offset="47" width="5" required="Y"/>
      <field name="NiteAlgorithm" offset="52" width="1" required="Y"/>
      <field name="NitePeg" offset="53" width="1" required="Y"/>
      <field name="Account" offset="54" width="10" required="N"/>
    </message>
    <message name="NyseBbssOrder" msgtype="OZ" direction="out" neworder="always" section="5.16" doc="a new order for a NYSE floor broker (BBSS).">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="Z"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="Symbol" offset="25" width="6" required="Y"/>
      <field name="MarketablePrice" offset="31" width="10" required="Y"/>
      <field name="NyseBbssTimeInForce" offset="41" width="5" required="Y"/>
      <field name="UseDirectPlus" offset="46" width="1" required="Y"/>
      <field name="ConversionAllowed" offset="47" width="1" required="Y"/>
      <field name="NyseBbssDisplay" offset="48" width="1" required="Y"/>
      <field name="DisplayShares" offset="49" width="6" required="Y"/>
      <field name="AgencyCode" offset="55" width="4" required="Y"/>
      <field name="Account" offset="59" width="10" required="N"/>
    </message>
    <message name="CreditSuisseOrder" msgtype="OC" direction="out" neworder="always" section="5.17" doc="a new order for Credit Suisse.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="C"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="DisplayShares" offset="25" width="6" required="Y"/>
      <field name="Symbol" offset="31" width="6" required="Y"/>
      <field name="Reserved" offset="37" width="10" required="Y" constant=""/>
      <field name="Price" offset="47" width="10" required="Y"/>
      <field name="CreditSuisseTimeInForce" offset="57" width="5" required="Y"/>
      <field name="CreditSuisseDestination" offset="62" width="5" required="Y"/>
      <field name="CreditSuisseRpi" offset="67" width="1" required="N"/>
      <field name="Account" offset="68" width="10" required="N"/>
    </message>
    <message name="ItgPositOrder" msgtype="OS" direction="out" neworder="always" section="5.18" doc="a new order for ITG Posit; price 0 is a market order.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="S"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="DisplayShares" offset="25" width="6" required="Y"/>
      <field name="Symbol" offset="31" width="6" required="Y"/>
      <field name="Price" offset="37" width="10" required="Y"/>
      <field name="ItgPositTimeInForce" offset="47" width="5" required="Y"/>
      <field name="Account" offset="52" width="10" required="N"/>
    </message>
    <message name="BarclaysLxOrder" msgtype="OK" direction="out" neworder="always" section="5.19" doc="a new order for Barclays LX.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="K"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="DisplayShares" offset="25" width="6" required="Y"/>
      <field name="Symbol" offset="31" width="6" required="Y"/>
      <field name="Price" offset="37" width="10" required="Y"/>
      <field name="BarclaysLxTimeInForce" offset="47" width="5" required="Y"/>
      <field name="BarclaysLxPeg" offset="52" width="1" required="N"/>
      <field name="Account" offset="53" width="10" required="N"/>
    </message>
    <message name="NasdaqFixOrder" msgtype="OQ" direction="out" neworder="always" section="5.20" doc="a new order for Nasdaq, by FIX.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="O"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="RouteCode" offset="17" width="1" required="Y" constant="Q"/>
      <field name="Side" offset="18" width="1" required="Y"/>
      <field name="Shares" offset="19" width="6" required="Y" min="1"/>
      <field name="DisplayShares" offset="25" width="6" required="Y"/>
      <field name="Symbol" offset="31" width="6" required="Y"/>
      <field name="Price" offset="37" width="10" required="Y"/>
      <field name="NasdaqFixTimeInForce" offset="47" width="5" required="Y"/>
      <field name="NasdaqFixAlgorithm" offset="52" width="4" required="Y"/>
      <field name="NasdaqFixDisplay" offset="56" width="1" required="Y"/>
      <field name="NasdaqFixPeg" offset="57" width="1" required="N"/>
      <field name="PegDifference" offset="58" width="5" required="Y" default="0"/>
      <field name="Account" offset="63" width="10" required="N"/>
    </message>
    <message name="Cancel" msgtype="X" direction="out" neworder="never" section="6.1" doc="cancels an order.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="X"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="Shares" offset="17" width="6" required="Y" default="0" doc="0 cancels the whole order."/>
      <field name="Account" offset="23" width="10" required="N"/>
    </message>
    <message name="CancelReplace" msgtype="R" direction="out" neworder="never" section="6.3" doc="changes the size or price of a SuperDOT or INET order.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="R"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="ReplacedToken" offset="17" width="16" required="Y"/>
      <field name="Shares" offset="33" width="6" required="Y" min="1" doc="the order's new size."/>
      <field name="Price" offset="39" width="10" required="Y"/>
      <field name="Account" offset="49" width="10" required="N"/>
    </message>
    <message name="InetCancelReplace" msgtype="U" direction="out" neworder="never" section="6.3" doc="changes an INET order, its time in force and display too.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="U"/>
      <field name="Token" offset="1" width="16" required="Y"/>
      <field name="ReplacedToken" offset="17" width="16" required="Y"/>
      <field name="Shares" offset="33" width="6" required="Y" min="1" doc="the order's new size."/>
      <field name="Price" offset="39" width="10" required="Y"/>
      <field name="InetReplaceTimeInForce" offset="49" width="5" required="Y"/>
      <field name="InetReplaceDisplay" offset="54" width="1" required="Y"/>
      <field name="Account" offset="55" width="10" required="N"/>
    </message>
    <message name="Query" msgtype="I" direction="out" neworder="never" section="7.1" doc="asks for positions, risk rules or short status.">
      <field name="MessageType" offset="0" width="1" required="Y" constant="I"/>
      <field name="QueryType" offset="1" width="1" required="Y"/>
      <field name="QueryID" offset="2" width="10" required="Y"/>
      <field name="Symbol" offset="12" width="6" required="Y" doc="a ticker, or * for all."/>
      <field name="QueriedAccount" offset="18" width="10" required="N"/>
    </message>
  </messages>
  <fields>
    <field name="AcceptedDisplay" type="ALPHA" attribute="Display" doc="the display code."/>
    <field name="AcceptedTimeInForce" type="NUMERIC" attribute="TimeInForce" doc="seconds, or the code that the order's route defines."/>
    <field name="Account" type="NUMERIC" doc="the account, on a gateway that has several."/>
    <field name="AgencyCode" type="ALPHA" doc="the broker's agency code."/>
    <field name="Amount" type="CASH" doc="the buying power, in dollars."/>
    <field name="ArcaPeggedPeg" type="ALPHA" attribute="Peg" doc="the price that the order follows; leave it out for none.">
      <value enum="M" description="MIDPOINT_PASSIVE_LIQUIDITY"/>
      <value enum="P" description="MARKET"/>
      <value enum="R" description="PRIMARY"/>
    </field>
    <field name="ArcaPeggedTimeInForce" type="NUMERIC" attribute="TimeInForce" upto="86400" doc="how long the order lives: a number of seconds, or one of these codes.">
      <value enum="0" description="IOC"/>
      <value enum="90000" description="NOW"/>
      <value enum="99990" description="PASSIVE_LIQUIDITY"/>
      <value enum="99994" description="OPENING_CROSS"/>
      <value enum="99997" description="CLOSING_CROSS"/>
      <value enum="99998" description="MARKET_CLOSE" doc="Until the primary exchange closes."/>
      <value enum="99999" description="DAY" doc="Until the route's trading day ends."/>
    </field>
    <field name="ArcaTimeInForce" type="NUMERIC" attribute="TimeInForce" upto="86400" doc="how long the order lives: a number of seconds, or one of these codes.">
      <value enum="0" description="IOC"/>
      <value enum="90000" description="NOW"/>
      <value enum="99990" description="PASSIVE_LIQUIDITY"/>
      <value enum="99994" description="OPENING_CROSS"/>
      <value enum="99997" description="CLOSING_CROSS"/>
      <value enum="99998" description="MARKET_CLOSE" doc="Until the primary exchange closes."/>
      <value enum="99999" description="DAY" doc="Until the route's trading day ends."/>
    </field>
    <field name="BarclaysLxPeg" type="ALPHA" attribute="Peg" doc="the price that the order follows; leave it out for none.">
      <value enum="R" description="PRIMARY"/>
      <value enum="P" description="MARKET"/>
      <value enum="M" description="MIDPOINT"/>
      <value enum="6" description="ADD_LIQUIDITY_ONLY"/>
    </field>
    <field name="BarclaysLxTimeInForce" type="NUMERIC" attribute="TimeInForce" doc="how long the order lives.">
      <value enum="0" description="IOC"/>
      <value enum="99999" description="DAY"/>
    </field>
    <field name="BatsPeggedDisplay" type="ALPHA" attribute="Display" doc="how the order is shown.">
      <value enum="Y" description="DISPLAYED"/>
      <value enum="N" description="HIDDEN"/>
    </field>
    <field name="BatsPeggedPeg" type="ALPHA" attribute="Peg" doc="the price that the order follows; leave it out for none.">
      <value enum="R" description="PRIMARY"/>
      <value enum="P" description="MARKET"/>
      <value enum="I" description="MIDPOINT"/>
      <value enum="L" description="MIDPOINT_NOT_WHEN_LOCKED"/>
    </field>
    <field name="BatsPeggedRouting" type="ALPHA" attribute="Routing" doc="where else the order may go.">
      <value enum="A" description="ARCA"/>
      <value enum="B" description="BATS_Z_ONLY"/>
      <value enum="C" description="NSX_BLADE_ONLY"/>
      <value enum="D" description="EDGA"/>
      <value enum="G" description="EDGX"/>
      <value enum="J" description="BATS_Y_ONLY"/>
      <value enum="K" description="BOSTON"/>
      <value enum="L" description="LAVA_FLOW"/>
      <value enum="M" description="CHICAGO"/>
      <value enum="N" description="NASDAQ"/>
      <value enum="P" description="POST_ONLY"/>
      <value enum="T" description="TRAC"/>
      <value enum="U" description="AMEX"/>
      <value enum="V" description="DATA"/>
      <value enum="W" description="CBSX"/>
      <value enum="X" description="PHILADELPHIA"/>
      <value enum="Y" description="NYSE"/>
      <value enum="Z" description="NSX_THEN_BATS"/>
      <value enum="R" description="ALL"/>
    </field>
    <field name="BatsPeggedTimeInForce" type="NUMERIC" attribute="TimeInForce" upto="86400" doc="how long the order lives: a number of seconds, or one of these codes.">
      <value enum="0" description="IOC"/>
      <value enum="99998" description="MARKET_CLOSE" doc="Until the primary exchange closes."/>
      <value enum="99999" description="DAY" doc="Until the route's trading day ends."/>
    </field>
    <field name="BatsYDisplay" type="ALPHA" attribute="Display" doc="how the order is shown.">
      <value enum="Y" description="DISPLAYED"/>
      <value enum="N" description="HIDDEN"/>
    </field>
    <field name="BatsYPeg" type="ALPHA" attribute="Peg" doc="the price that the order follows; leave it out for none.">
      <value enum="R" description="PRIMARY"/>
      <value enum="P" description="MARKET"/>
      <value enum="I" description="MIDPOINT"/>
      <value enum="L" description="MIDPOINT_NOT_WHEN_LOCKED"/>
    </field>
    <field name="BatsYRouting" type="ALPHA" attribute="Routing" doc="where else the order may go.">
      <value enum="A" description="ARCA"/>
      <value enum="B" description="BATS_Y_ONLY"/>
      <value enum="C" description="NSX_BLADE_ONLY"/>
      <value enum="D" description="EDGA"/>
      <value enum="G" description="EDGX"/>
      <value enum="K" description="BOSTON"/>
      <value enum="L" description="LAVA_FLOW"/>
      <value enum="M" description="CHICAGO"/>
      <value enum="N" description="NASDAQ"/>
      <value enum="P" description="POST_ONLY"/>
      <value enum="Q" description="POST_ONLY_PARTIAL_REMOVE"/>
      <value enum="T" description="TRAC"/>
      <value enum="U" description="AMEX"/>
      <value enum="V" description="CBSX"/>
      <value enum="X" description="PHILADELPHIA"/>
      <value enum="Y" description="NYSE"/>
      <value enum="Z" description="BATS_Z_ONLY"/>
      <value enum="R" description="ALL"/>
    </field>
    <field name="BatsYTimeInForce" type="NUMERIC" attribute="TimeInForce" upto="86400" doc="how long the order lives: a number of seconds, or one of these codes.">
      <value enum="0" description="IOC"/>
      <value enum="99998" description="MARKET_CLOSE" doc="Until the primary exchange closes."/>
      <value enum="99999" description="DAY" doc="Until the route's trading day ends."/>
    </field>
    <field name="BatsZDisplay" type="ALPHA" attribute="Display" doc="how the order is shown.">
      <value enum="Y" description="DISPLAYED"/>
      <value enum="N" description="HIDDEN"/>
    </field>
    <field name="BatsZRouting" type="ALPHA" attribute="Routing" doc="where else the order may go.">
      <value enum="A" description="ARCA"/>
      <value enum="B" description="BATS_Z_ONLY"/>
      <value enum="C" description="NSX_BLADE_ONLY"/>
      <value enum="D" description="EDGA"/>
      <value enum="G" description="EDGX"/>
      <value enum="J" description="BATS_Y_ONLY"/>
      <value enum="K" description="BOSTON"/>
      <value enum="L" description="LAVA_FLOW"/>
      <value enum="M" description="CHICAGO"/>
      <value enum="N" description="NASDAQ"/>
      <value enum="P" description="POST_ONLY"/>
      <value enum="T" description="TRAC"/>
      <value enum="U" description="AMEX"/>
      <value enum="V" description="DATA"/>
      <value enum="W" description="CBSX"/>
      <value enum="X" description="PHILADELPHIA"/>
      <value enum="Y" description="NYSE"/>
      <value enum="Z" description="NSX_THEN_BATS"/>
      <value enum="R" description="ALL"/>
    </field>
    <field name="BatsZTimeInForce" type="NUMERIC" attribute="TimeInForce" upto="86400" doc="how long the order lives: a number of seconds, or one of these codes.">
      <value enum="0" description="IOC"/>
      <value enum="99998" description="MARKET_CLOSE" doc="Until the primary exchange closes."/>
      <value enum="99999" description="DAY" doc="Until the route's trading day ends."/>
    </field>
    <field name="BostonDisplay" type="ALPHA" attribute="Display" doc="how the order is shown.">
      <value enum="Y" description="ANONYMOUS"/>
      <value enum="N" description="HIDDEN"/>
      <value enum="P" description="POST_ONLY"/>
    </field>
    <field name="BostonTimeInForce" type="NUMERIC" attribute="TimeInForce" upto="86400" doc="how long the order lives: a number of seconds, or one of these codes.">
      <value enum="0" description="IOC"/>
      <value enum="99998" description="MARKET_CLOSE" doc="Until the primary exchange closes."/>
      <value enum="99999" description="DAY" doc="Until the route's trading day ends."/>
    </field>
    <field name="BreakReason" type="ALPHA" attribute="Reason" doc="why the trade was broken.">
      <value enum="E" description="CLEARLY_ERRONEOUS"/>
      <value enum="C" description="MUTUAL_CONSENT"/>
      <value enum="O" description="OTHER"/>
    </field>
    <field name="CancelReason" type="ALPHA" attribute="Reason" doc="deprecated, and its letters are not explained.">
      <value enum="U" description="U"/>
      <value enum="T" description="T"/>
      <value enum="V" description="V"/>
      <value enum="M" description="M"/>
      <value enum="O" description="O"/>
    </field>
    <field name="CancelRejectReason" type="ALPHA" attribute="Reason" doc="why the cancel failed.">
      <value enum="L" description="MALFORMED_TOKEN"/>
      <value enum="N" description="UNKNOWN_TOKEN"/>
      <value enum="C" description="ROUTE_CLOSED"/>
      <value enum="0" description="SYSTEM_ERROR_0"/>
      <value enum="1" description="SYSTEM_ERROR_1"/>
      <value enum="9" description="SYSTEM_ERROR_9"/>
      <value enum="O" description="OTHER"/>
    </field>
    <field name="ClosingPrice" type="PRICE" doc="yesterday's adjusted close."/>
    <field name="Contra" type="ALPHA" doc="the market or market maker on the other side."/>
    <field name="ConversionAllowed" type="FLAG" doc="whether an order that DirectPlus cannot take becomes a SuperDOT order."/>
    <field name="CreditSuisseDestination" type="ALPHA" attribute="Destination" doc="where the order goes.">
      <value enum="CROS+" description="CROSS_FINDER_PLUS"/>
      <value enum="CROS" description="CROSS_FINDER"/>
      <value enum="CHX" description="CHICAGO"/>
      <value enum="BSX" description="BOSTON"/>
      <value enum="NSX" description="NATIONAL"/>
      <value enum="CBOE" description="CBOE"/>
    </field>
    <field name="CreditSuisseRpi" type="ALPHA" attribute="Rpi" doc="how keenly the order is worked; Cross Finder destinations only.">
      <value enum="A" description="AGGRESSIVE"/>
      <value enum="N" description="NEUTRAL"/>
      <value enum="P" description="PASSIVE"/>
    </field>
    <field name="CreditSuisseTimeInForce" type="NUMERIC" attribute="TimeInForce" doc="how long the order lives.">
      <value enum="0" description="IOC"/>
      <value enum="99999" description="DAY"/>
    </field>
    <field name="DirectPlusTimeInForce" type="NUMERIC" attribute="TimeInForce" upto="86400" doc="how long the order lives: a number of seconds, or one of these codes.">
      <value enum="0" description="IOC"/>
      <value enum="99994" description="ON_OPEN"/>
      <value enum="99996" description="CLOSING_OFFSET"/>
      <value enum="99997" description="ON_CLOSE"/>
      <value enum="99998" description="MARKET_CLOSE"/>
      <value enum="99999" description="DAY" doc="The same as MARKET_CLOSE here."/>
    </field>
    <field name="DiscretionaryOffset" type="PRICE" doc="how far beyond its price the order may trade."/>
    <field name="DisplayShares" type="NUMERIC" doc="how many shares are shown."/>
    <field name="DoneAwayID" type="NUMERIC" doc="the gateway's number for a trade made elsewhere."/>
    <field name="EdgaDisplay" type="ALPHA" attribute="Display" doc="how the order is shown.">
      <value enum="Y" description="DISPLAYED"/>
      <value enum="N" description="HIDDEN"/>
    </field>
    <field name="EdgaPeg" type="ALPHA" attribute="Peg" doc="the price that the order follows; leave it out for none.">
      <value enum="R" description="PRIMARY"/>
      <value enum="P" description="MARKET"/>
      <value enum="I" description="MIDPOINT"/>
    </field>
    <field name="EdgaTimeInForce" type="NUMERIC" attribute="TimeInForce" doc="how long the order lives.">
      <value enum="0" description="IOC"/>
      <value enum="99999" description="DAY"/>
    </field>
    <field name="EdgxDisplay" type="ALPHA" attribute="Display" doc="how the order is shown.">
      <value enum="Y" description="DISPLAYED"/>
      <value enum="N" description="HIDDEN"/>
    </field>
    <field name="EdgxPeg" type="ALPHA" attribute="Peg" doc="the price that the order follows; leave it out for none.">
      <value enum="R" description="PRIMARY"/>
      <value enum="P" description="MARKET"/>
      <value enum="I" description="MIDPOINT"/>
    </field>
    <field name="EdgxRouting" type="ALPHA" attribute="Routing" doc="where else the order may go.">
      <value enum="EDGX" description="EDGX"/>
      <value enum="ROUT" description="ROUT"/>
      <value enum="ROUX" description="ROUX"/>
      <value enum="ROUZ" description="ROUZ"/>
      <value enum="RDOT" description="RDOT"/>
      <value enum="ROUD" description="ROUD"/>
      <value enum="ROUE" description="ROUE"/>
      <value enum="ROPA" description="ROPA"/>
      <value enum="ROBA" description="ROBA"/>
      <value enum="ROBX" description="ROBX"/>
      <value enum="ROBY" description="ROBY"/>
      <value enum="ROUC" description="ROUC"/>
      <value enum="INET" description="INET"/>
    </field>
    <field name="EdgxTimeInForce" type="NUMERIC" attribute="TimeInForce" doc="how long the order lives.">
      <value enum="0" description="IOC"/>
      <value enum="99999" description="DAY"/>
    </field>
    <field name="ExecutionID" type="NUMERIC" doc="the gateway's number for the execution."/>
    <field name="ExposureFactor" type="NUMERIC" doc="the buying-power exposure factor."/>
    <field name="Firm" type="ALPHA" doc="the clearing firm."/>
    <field name="InetDisplay" type="ALPHA" attribute="Display" doc="how the order is shown.">
      <value enum="A" description="ATTRIBUTABLE"/>
      <value enum="Y" description="ANONYMOUS"/>
      <value enum="N" description="HIDDEN"/>
      <value enum="P" description="POST_ONLY"/>
      <value enum="I" description="IMBALANCE_ONLY"/>
      <value enum="M" description="MIDPOINT_PEG"/>
      <value enum="W" description="MIDPOINT_PEG_POST_ONLY"/>
      <value enum="L" description="POST_ONLY_ATTRIBUTABLE"/>
      <value enum="O" description="RETAIL_TYPE_1"/>
      <value enum="T" description="RETAIL_TYPE_2"/>
      <value enum="Q" description="RETAIL_PRICE_IMPROVEMENT"/>
    </field>
    <field name="InetReplaceDisplay" type="ALPHA" attribute="Display" doc="how the order is shown.">
      <value enum="Y" description="ANONYMOUS"/>
      <value enum="N" description="HIDDEN"/>
      <value enum="P" description="POST_ONLY"/>
      <value enum="M" description="MIDPOINT_PEG"/>
      <value enum="I" description="IMBALANCE_ONLY"/>
    </field>
    <field name="InetReplaceTimeInForce" type="NUMERIC" attribute="TimeInForce" upto="86400" doc="how long the order lives: a number of seconds, or one of these codes.">
      <value enum="0" description="IOC"/>
      <value enum="99994" description="OPENING_CROSS"/>
      <value enum="99997" description="CLOSING_CROSS"/>
      <value enum="99998" description="MARKET_CLOSE" doc="Until the primary exchange closes."/>
      <value enum="99999" description="DAY" doc="Until the route's trading day ends."/>
    </field>
    <field name="InetTimeInForce" type="NUMERIC" attribute="TimeInForce" upto="86400" doc="how long the order lives: a number of seconds, or one of these codes.">
      <value enum="0" description="IOC"/>
      <value enum="99988" description="OPENING_CROSS_IOC"/>
      <value enum="99989" description="CLOSING_CROSS_IOC"/>
      <value enum="99994" description="OPENING_CROSS"/>
      <value enum="99997" description="CLOSING_CROSS"/>
      <value enum="99998" description="MARKET_CLOSE" doc="Until the primary exchange closes."/>
      <value enum="99999" description="DAY" doc="Until the route's trading day ends."/>
    </field>
    <field name="ItgPositTimeInForce" type="NUMERIC" attribute="TimeInForce" doc="how long the order lives.">
      <value enum="0" description="IOC"/>
      <value enum="99999" description="DAY"/>
    </field>
    <field name="Liquidity" type="ALPHA" doc="the executing market's own liquidity flag; its meaning differs by market.">
      <value enum="1" description="CODE_1"/>
      <value enum="2" description="CODE_2"/>
      <value enum="3" description="CODE_3"/>
      <value enum="4" description="CODE_4"/>
      <value enum="5" description="CODE_5"/>
      <value enum="6" description="CODE_6"/>
      <value enum="7" description="CODE_7"/>
      <value enum="8" description="CODE_8"/>
      <value enum="9" description="CODE_9"/>
      <value enum="A" description="A"/>
      <value enum="B" description="B"/>
      <value enum="C" description="C"/>
      <value enum="D" description="D"/>
      <value enum="E" description="E"/>
      <value enum="F" description="F"/>
      <value enum="G" description="G"/>
      <value enum="H" description="H"/>
      <value enum="I" description="I"/>
      <value enum="J" description="J"/>
      <value enum="K" description="K"/>
      <value enum="L" description="L"/>
      <value enum="M" description="M"/>
      <value enum="N" description="N"/>
      <value enum="O" description="O"/>
      <value enum="P" description="P"/>
      <value enum="Q" description="Q"/>
      <value enum="R" description="R"/>
      <value enum="S" description="S"/>
      <value enum="T" description="T"/>
      <value enum="U" description="U"/>
      <value enum="V" description="V"/>
      <value enum="W" description="W"/>
      <value enum="X" description="X"/>
      <value enum="Y" description="Y"/>
      <value enum="Z" description="Z"/>
    </field>
    <field name="MMID" type="ALPHA" doc="not in use."/>
    <field name="MarketablePrice" type="ALPHAPRICE" attribute="Price" doc="the limit, or Market.MKT."/>
    <field name="MessageType" type="ALPHA"/>
    <field name="More" type="NUMERIC" doc="how many answers are still to come."/>
    <field name="NasdaqFixAlgorithm" type="ALPHA" attribute="Algorithm" doc="Nasdaq's routing strategy.">
      <value enum="INET" description="INET"/>
      <value enum="DOTA" description="DOTA"/>
      <value enum="DOTD" description="DOTD"/>
      <value enum="DOTI" description="DOTI"/>
      <value enum="DOTM" description="DOTM"/>
      <value enum="TFTY" description="TFTY"/>
      <value enum="MOPP" description="MOPP"/>
      <value enum="STGY" description="STGY"/>
      <value enum="SCAN" description="SCAN"/>
      <value enum="SKIP" description="SKIP"/>
      <value enum="SKNY" description="SKNY"/>
      <value enum="SAVE" description="SAVE"/>
      <value enum="QSAV" description="QSAV"/>
      <value enum="QTFY" description="QTFY"/>
      <value enum="DOTZ" description="DOTZ"/>
      <value enum="LIST" description="LIST"/>
      <value enum="SOLV" description="SOLV"/>
      <value enum="CART" description="CART"/>
      <value enum="QSLV" description="QSLV"/>
      <value enum="QCST" description="QCST"/>
      <value enum="QDRK" description="QDRK"/>
      <value enum="MOPB" description="MOPB"/>
    </field>
    <field name="NasdaqFixDisplay" type="ALPHA" attribute="Display" doc="how the order is shown.">
      <value enum="Y" description="ANONYMOUS"/>
      <value enum="A" description="ATTRIBUTABLE"/>
      <value enum="N" description="HIDDEN"/>
      <value enum="I" description="IMBALANCE_ONLY"/>
    </field>
    <field name="NasdaqFixPeg" type="ALPHA" attribute="Peg" doc="the price that the order follows; leave it out for none.">
      <value enum="M" description="MIDPOINT_PASSIVE_LIQUIDITY"/>
      <value enum="P" description="MARKET"/>
      <value enum="R" description="PRIMARY"/>
    </field>
    <field name="NasdaqFixTimeInForce" type="NUMERIC" attribute="TimeInForce" upto="86400" doc="how long the order lives: a number of seconds, or one of these codes.">
      <value enum="0" description="IOC"/>
      <value enum="90000" description="NOW"/>
      <value enum="99990" description="PASSIVE_LIQUIDITY"/>
      <value enum="99994" description="OPENING_CROSS"/>
      <value enum="99997" description="CLOSING_CROSS"/>
      <value enum="99998" description="MARKET_CLOSE" doc="Until the primary exchange closes."/>
      <value enum="99999" description="DAY" doc="Until the route's trading day ends."/>
    </field>
    <field name="NiteAlgorithm" type="ALPHA" attribute="Algorithm" doc="the algorithm.">
      <value enum="F" description="FAN"/>
      <value enum="C" description="COVERT"/>
      <value enum="S" description="SUMO"/>
    </field>
    <field name="NitePeg" type="ALPHA" attribute="Peg" doc="how keenly the order is worked.">
      <value enum="A" description="AGGRESSIVE"/>
      <value enum="P" description="PASSIVE"/>
      <value enum="N" description="NEUTRAL"/>
      <value enum="a" description="AGGRESSIVE_PLUS"/>
      <value enum="p" description="PASSIVE_PLUS"/>
    </field>
    <field name="NiteTimeInForce" type="NUMERIC" attribute="TimeInForce" doc="how long the order lives.">
      <value enum="0" description="IOC"/>
      <value enum="99999" description="DAY"/>
    </field>
    <field name="NyseBbssDisplay" type="ALPHA" attribute="Display" doc="how the order is shown.">
      <value enum="Y" description="DISPLAYED"/>
      <value enum="N" description="HIDDEN"/>
    </field>
    <field name="NyseBbssTimeInForce" type="NUMERIC" attribute="TimeInForce" upto="86400" doc="how long the order lives: a number of seconds, or one of these codes.">
      <value enum="0" description="IOC"/>
      <value enum="99994" description="ON_OPEN"/>
      <value enum="99997" description="ON_CLOSE"/>
      <value enum="99998" description="MARKET_CLOSE"/>
      <value enum="99999" description="DAY" doc="The same as MARKET_CLOSE here."/>
    </field>
    <field name="NyseHiddenDisplay" type="ALPHA" attribute="Display" doc="how the order is shown.">
      <value enum="Y" description="DISPLAYED"/>
      <value enum="N" description="HIDDEN"/>
    </field>
    <field name="NyseHiddenTimeInForce" type="NUMERIC" attribute="TimeInForce" upto="86400" doc="how long the order lives: a number of seconds, or one of these codes.">
      <value enum="0" description="IOC"/>
      <value enum="99994" description="ON_OPEN"/>
      <value enum="99996" description="CLOSING_OFFSET"/>
      <value enum="99997" description="ON_CLOSE"/>
      <value enum="99998" description="MARKET_CLOSE"/>
      <value enum="99999" description="DAY" doc="The same as MARKET_CLOSE here."/>
    </field>
    <field name="OrderID" type="ALPHA" digits="9" doc="the gateway's id for the order."/>
    <field name="Outbound" type="FLAG" doc="whether the order may leave Nasdaq."/>
    <field name="PegDifference" type="PRICE" doc="the offset from the pegged price."/>
    <field name="PegType" type="ALPHA" doc="not in use."/>
    <field name="PositionSide" type="ALPHA" attribute="Side" doc="long or short.">
      <value enum="L" description="LONG"/>
      <value enum="S" description="SHORT"/>
    </field>
    <field name="Price" type="PRICE" doc="the price."/>
    <field name="QueriedAccount" type="ALPHA" attribute="Account" digits="10" doc="an account number as text, or * for all."/>
    <field name="QueryID" type="ALPHA" doc="your id for the query."/>
    <field name="QueryKind" type="ALPHA"/>
    <field name="QueryType" type="ALPHA" doc="what is asked for.">
      <value enum="P" description="POSITIONS"/>
      <value enum="R" description="RULES"/>
      <value enum="S" description="SHORT_STATUS"/>
    </field>
    <field name="RashAlgorithm" type="ALPHA" attribute="Algorithm" doc="Nasdaq's routing strategy, passed through as written."/>
    <field name="RashDisplay" type="ALPHA" attribute="Display" doc="how the order is shown.">
      <value enum="Y" description="ANONYMOUS"/>
      <value enum="N" description="HIDDEN"/>
      <value enum="I" description="IMBALANCE_ONLY"/>
    </field>
    <field name="RashTimeInForce" type="NUMERIC" attribute="TimeInForce" upto="86400" doc="how long the order lives: a number of seconds, or one of these codes.">
      <value enum="0" description="IOC"/>
      <value enum="99988" description="OPENING_CROSS_IOC"/>
      <value enum="99989" description="CLOSING_CROSS_IOC"/>
      <value enum="99994" description="OPENING_CROSS"/>
      <value enum="99997" description="CLOSING_CROSS"/>
      <value enum="99998" description="MARKET_CLOSE" doc="Until the primary exchange closes."/>
      <value enum="99999" description="DAY" doc="Until the route's trading day ends."/>
    </field>
    <field name="RefreshInterval" type="ALPHA" doc="not in use."/>
    <field name="RejectReason" type="ALPHA" attribute="Reason" doc="why the order was rejected.">
      <value enum="A" description="ODD_LOT"/>
      <value enum="C" description="ROUTE_CLOSED"/>
      <value enum="D" description="BID_TICK"/>
      <value enum="E" description="MAX_ORDER_SIZE_RULE"/>
      <value enum="F" description="MAX_POSITION_SIZE_RULE"/>
      <value enum="G" description="RULE_UPDATE_IN_PROGRESS"/>
      <value enum="H" description="STOCK_HALTED"/>
      <value enum="I" description="PRICE_NOT_AVAILABLE"/>
      <value enum="J" description="SHORT_WITH_LONG_POSITION"/>
      <value enum="K" description="SELL_WITHOUT_LONG_POSITION"/>
      <value enum="L" description="POTENTIAL_OVERSELL"/>
      <value enum="M" description="SELL_MORE_THAN_LONG"/>
      <value enum="N" description="NOT_SHORTABLE"/>
      <value enum="O" description="OTHER"/>
      <value enum="P" description="INSUFFICIENT_BUYING_POWER"/>
      <value enum="Q" description="ONE_WAY_BUYING_POWER"/>
      <value enum="R" description="PROTECTION_PRICE"/>
      <value enum="S" description="INVALID_SYMBOL"/>
      <value enum="T" description="TEST_MODE"/>
      <value enum="U" description="MARKED_PNL_CUTOFF"/>
      <value enum="V" description="OVERSELLING"/>
      <value enum="W" description="NOT_WELL_FORMED"/>
      <value enum="Y" description="INVALID_ACCOUNT"/>
      <value enum="Z" description="MAX_ORDER_SIZE"/>
      <value enum="3" description="ARCA_ODD_LOT"/>
      <value enum="4" description="WASH_SALE"/>
      <value enum="5" description="CLEARLY_ERRONEOUS"/>
      <value enum="6" description="MAX_BUYING_POWER_PER_STOCK"/>
      <value enum="7" description="MAX_ORDER_RULE"/>
      <value enum="8" description="ROUTE_UNAVAILABLE"/>
    </field>
    <field name="ReplacedToken" type="ALPHA" doc="the token of the order to replace."/>
    <field name="Reserved" type="ALPHA" doc="unused."/>
    <field name="RiskRule" type="NUMERIC" attribute="Rule" doc="which rule this is.">
      <value enum="1" description="MAX_ORDER_SIZE"/>
      <value enum="10" description="MAX_POSITION_SIZE"/>
      <value enum="12" description="MAX_POSITIONS"/>
      <value enum="15" description="MAX_ORDER_VALUE"/>
      <value enum="20" description="RETAIL_BUYING_POWER"/>
      <value enum="23" description="MAX_BUYING_POWER_PER_STOCK"/>
      <value enum="26" description="STATIC_BUYING_POWER"/>
      <value enum="37" description="MAX_LOSS"/>
    </field>
    <field name="Route" type="ALPHA" doc="the order's route.">
      <value enum="A" description="ARCA"/>
      <value enum="B" description="BATS_PEGGED"/>
      <value enum="C" description="CREDIT_SUISSE"/>
      <value enum="D" description="SUPER_DOT"/>
      <value enum="G" description="EDGX"/>
      <value enum="H" description="EDGA"/>
      <value enum="I" description="INET"/>
      <value enum="K" description="BARCLAYS_LX"/>
      <value enum="L" description="ARCA_PEGGED"/>
      <value enum="N" description="NITE"/>
      <value enum="O" description="BOSTON"/>
      <value enum="P" description="BATS_Y"/>
      <value enum="Q" description="NASDAQ_FIX"/>
      <value enum="R" description="RASH"/>
      <value enum="S" description="ITG_POSIT"/>
      <value enum="T" description="BATS_Z"/>
      <value enum="X" description="DIRECT_PLUS"/>
      <value enum="Y" description="NYSE_HIDDEN"/>
      <value enum="Z" description="NYSE_BBSS"/>
    </field>
    <field name="RouteCode" type="ALPHA"/>
    <field name="RouteStatus" type="ALPHA" attribute="Status" doc="whether the route takes orders.">
      <value enum="O" description="OPEN"/>
      <value enum="C" description="CLOSED"/>
      <value enum="U" description="BACK_UP"/>
      <value enum="D" description="DOWN"/>
      <value enum="W" description="CANCELS_ONLY"/>
    </field>
    <field name="RuleAction" type="ALPHA" attribute="Action" doc="whether the rule is on.">
      <value enum="E" description="ENABLED"/>
      <value enum="D" description="DISABLED"/>
    </field>
    <field name="RuleValue" type="ALPHA" attribute="Value" digits="20" doc="the rule's limit, as written."/>
    <field name="Scope" type="ALPHA" doc="what the buying power is for.">
      <value enum="S" description="STOCK"/>
    </field>
    <field name="SecondaryShares" type="ALPHA" digits="6" doc="the shown size of a Nasdaq reserve order, or RANDOM."/>
    <field name="Shares" type="NUMERIC" doc="the number of shares."/>
    <field name="SharesAllocated" type="NUMERIC" doc="shares set aside for shorting."/>
    <field name="SharesConsumed" type="NUMERIC" doc="shares of those already used."/>
    <field name="ShortAvailability" type="ALPHA" attribute="Availability" doc="whether the stock can be shorted.">
      <value enum="X" description="NOT_SHORTABLE"/>
      <value enum="Y" description="SHORTABLE"/>
      <value enum="H" description="HARD_TO_BORROW"/>
      <value enum="T" description="THRESHOLD"/>
    </field>
    <field name="ShortMode" type="ALPHA" attribute="Mode" doc="how shares are allocated for shorting.">
      <value enum="P" description="POOL"/>
      <value enum="I" description="INJECT"/>
    </field>
    <field name="Side" type="ALPHA" doc="buy or sell.">
      <value enum="B" description="BUY"/>
      <value enum="S" description="SELL" doc="A long sale."/>
      <value enum="T" description="SELL_SHORT"/>
    </field>
    <field name="SuperDotTimeInForce" type="NUMERIC" attribute="TimeInForce" upto="86400" doc="how long the order lives: a number of seconds, or one of these codes.">
      <value enum="0" description="IOC"/>
      <value enum="99994" description="ON_OPEN"/>
      <value enum="99996" description="CLOSING_OFFSET"/>
      <value enum="99997" description="ON_CLOSE"/>
      <value enum="99998" description="MARKET_CLOSE"/>
      <value enum="99999" description="DAY" doc="The same as MARKET_CLOSE here."/>
    </field>
    <field name="Symbol" type="ALPHA" doc="the ticker."/>
    <field name="SystemMode" type="ALPHA" attribute="Status" doc="the gateway's mode.">
      <value enum="N" description="NORMAL"/>
      <value enum="L" description="LIQUIDATE_ONLY"/>
    </field>
    <field name="Timestamp" type="MILLISECONDS" doc="milliseconds past midnight, Eastern time."/>
    <field name="Token" type="ALPHA" doc="your id for the order: letters and digits, unique for the session."/>
    <field name="UseDirectPlus" type="FLAG" doc="True for DirectPlus, False for SuperDOT."/>
    <field name="VenueData" type="ALPHA" doc="passed through from the market."/>
  </fields>
</fix>
