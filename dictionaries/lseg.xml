<?xml version="1.0" encoding="UTF-8"?>
<!-- Stock QuickFIX loads this file and ignores the extra attributes, which docs/adding-a-venue.md explains. -->
<fix type="FIX" major="4" minor="2" servicepack="0" title="LSEG SOLA 5.4.1" timestampdigits="6">
  <header>
    <field name="BeginString" required="Y"/>
    <field name="BodyLength" required="Y"/>
    <field name="MsgType" required="Y"/>
    <field name="SenderCompID" required="Y"/>
    <field name="TargetCompID" required="Y"/>
    <field name="MsgSeqNum" required="Y"/>
    <field name="SendingTime" required="Y"/>
    <field name="PossDupFlag" required="N"/>
    <field name="OrigSendingTime" required="N"/>
    <field name="PossResend" required="N"/>
    <field name="SenderSubID" required="N"/>
    <field name="TargetSubID" required="N"/>
  </header>
  <trailer>
    <field name="CheckSum" required="Y"/>
  </trailer>
  <messages>
    <message name="Logon" msgtype="A" msgcat="admin" direction="both" section="4.1" doc="opens the session.">
      <field name="EncryptMethod" required="Y"/>
      <field name="HeartBtInt" required="Y"/>
      <field name="ResetSeqNumFlag" required="N"/>
      <field name="MaxMessageSize" required="N"/>
    </message>
    <message name="Heartbeat" msgtype="0" msgcat="admin" direction="both" section="4.2" doc="shows that the connection is alive.">
      <field name="TestReqID" required="N"/>
    </message>
    <message name="TestRequest" msgtype="1" msgcat="admin" direction="both" section="4.3" doc="asks for a Heartbeat.">
      <field name="TestReqID" required="Y"/>
    </message>
    <message name="ResendRequest" msgtype="2" msgcat="admin" direction="both" section="4.4" doc="asks for messages that were missed.">
      <field name="BeginSeqNo" required="Y"/>
      <field name="EndSeqNo" required="Y"/>
    </message>
    <message name="Reject" msgtype="3" msgcat="admin" direction="both" section="4.5" doc="a message broke a session rule and was not processed.">
      <field name="RefSeqNum" required="N"/>
      <field name="RefTagID" required="N"/>
      <field name="RefMsgType" required="N"/>
      <field name="SessionRejectReason" required="N"/>
      <field name="Text" required="N" maxlength="0"/>
    </message>
    <message name="SequenceReset" msgtype="4" msgcat="admin" direction="both" section="4.6" doc="moves the expected sequence number forward.">
      <field name="GapFillFlag" required="N"/>
      <field name="NewSeqNo" required="Y"/>
    </message>
    <message name="Logout" msgtype="5" msgcat="admin" direction="both" section="4.7" doc="ends the session.">
      <field name="Text" required="N" maxlength="0"/>
    </message>
    <message name="TradeCaptureReport" msgtype="AE" msgcat="app" direction="both" section="5.1" doc="proposes arranged trades, or, with exec_type, tells how a proposal stands.">
      <field name="TransactTime" required="N"/>
      <field name="ExecType" required="N" values="0 4 F"/>
      <field name="TradeReportID" required="N"/>
      <field name="FirmTradeID" required="N"/>
      <field name="RootPartyID" required="N"/>
      <field name="ProposalType" required="Y"/>
      <field name="OrdType" required="Y" values="C P"/>
      <group name="NoLegs" required="Y" min="1" max="4" entry="ProposedLeg">
        <field name="LegSymbol" required="Y"/>
        <field name="LegSecurityType" required="Y"/>
        <field name="LegMaturityMonthYear" required="N"/>
        <field name="LegOptAttribute" required="N"/>
        <field name="LegStrikePrice" required="N"/>
        <field name="LegSide" required="Y"/>
        <field name="LegQty" required="Y"/>
        <field name="LegMaturityDay" required="N"/>
        <field name="LegPutOrCall" required="N"/>
        <field name="ExerciseStyle" required="N"/>
        <field name="LegPrice" required="Y"/>
        <field name="OrderID" required="N"/>
        <field name="TargetPartyID" required="Y"/>
        <field name="ClearingInstruction" required="N"/>
        <field name="CaptRptAccountType" required="N"/>
        <field name="OpenClose" required="N"/>
        <field name="AccountProfile" required="N"/>
        <field name="TextExecutionReport" required="N"/>
        <field name="PublishTrdIndicator" required="Y"/>
        <field name="OrdStatus" required="N" values="0 2"/>
        <field name="ClOrdID" required="N"/>
        <group name="NoOrderAttributes" required="Y" min="0" max="2">
          <field name="OrderAttributeType" required="Y"/>
          <field name="OrderAttributeValue" required="Y"/>
        </group>
        <group name="NoPartyIDs" required="Y" min="1" max="3">
          <field name="PartyID" required="Y"/>
          <field name="PartyRole" required="Y"/>
          <field name="PartyRoleQualifier" required="N"/>
        </group>
        <field name="OrderOrigination" required="N"/>
        <field name="FairValue" required="N"/>
      </group>
    </message>
    <message name="OrderMassStatusRequest" msgtype="AF" msgcat="app" direction="out" section="5.2" doc="asks for a status report on every live order.">
      <field name="MassStatusReqID" required="N"/>
      <field name="MassStatusReqType" required="N" default="7"/>
    </message>
    <message name="TradeCaptureReportAck" msgtype="AR" msgcat="app" direction="out" section="5.3" doc="accepts or declines a proposal.">
      <field name="TransactTime" required="N"/>
      <field name="ProposalType" required="Y"/>
      <field name="TradeReportID" required="Y"/>
      <field name="TradeReportType" required="Y"/>
      <field name="FirmTradeID" required="Y"/>
      <field name="OrdType" required="Y" values="C P"/>
      <group name="NoLegs" required="N" max="9" entry="AcceptedLeg">
        <field name="LegSymbol" required="Y"/>
        <field name="LegSecurityType" required="Y"/>
        <field name="LegMaturityMonthYear" required="Y"/>
        <field name="LegStrikePrice" required="N"/>
        <field name="LegOptAttribute" required="N"/>
        <field name="LegSide" required="Y"/>
        <field name="LegQty" required="Y"/>
        <field name="LegMaturityDay" required="Y"/>
        <field name="LegPutOrCall" required="N"/>
        <field name="ExerciseStyle" required="N"/>
        <field name="LegPrice" required="Y"/>
        <field name="OrderID" required="Y"/>
        <field name="TargetPartyID" required="Y"/>
        <field name="ClearingInstruction" required="Y"/>
        <field name="CaptRptAccountType" required="Y"/>
        <field name="OpenClose" required="Y"/>
        <field name="AccountProfile" required="Y"/>
        <field name="TextExecutionReport" required="N"/>
        <field name="PublishTrdIndicator" required="N"/>
        <field name="ClOrdID" required="Y"/>
        <component name="MiFID" required="Y"/>
        <field name="FairValue" required="N"/>
      </group>
      <field name="OrderID" required="N"/>
      <field name="TextExecutionReport" required="N"/>
    </message>
    <message name="NewOrderSingle" msgtype="D" msgcat="app" direction="out" section="5.4" doc="a new order.">
      <field name="ClOrdID" required="Y"/>
      <field name="Account" required="N"/>
      <component name="Instrument" required="Y"/>
      <field name="Side" required="Y"/>
      <field name="TransactTime" required="N"/>
      <field name="OrderQty" required="Y"/>
      <field name="OrdType" required="Y"/>
      <field name="Price" required="N"/>
      <field name="TimeInForce" required="N"/>
      <field name="ExpireDate" required="N"/>
      <field name="Text" required="N"/>
      <field name="OpenClose" required="Y"/>
      <field name="Rule80A" required="Y"/>
      <field name="StopPx" required="N"/>
      <field name="MinQty" required="N"/>
      <field name="MaxShow" required="N"/>
      <field name="AccountProfile" required="N"/>
      <field name="ContraTrader" required="N"/>
      <field name="StopPxCondition" required="N"/>
      <component name="MiFID" required="Y"/>
      <field name="FairValue" required="N"/>
    </message>
    <message name="OrderCancelReplaceRequest" msgtype="G" msgcat="app" direction="out" section="5.5" doc="changes an order; order_qty is what is to remain open.">
      <field name="OrderID" required="N"/>
      <field name="Account" required="N"/>
      <field name="OrigClOrdID" required="Y"/>
      <field name="ClOrdID" required="Y"/>
      <component name="Instrument" required="Y"/>
      <field name="Side" required="Y"/>
      <field name="TransactTime" required="N"/>
      <field name="OrderQty" required="Y" doc="contracts that are to remain open, not the total."/>
      <field name="OrdType" required="Y"/>
      <field name="Price" required="N"/>
      <field name="TimeInForce" required="N"/>
      <field name="StopPx" required="N"/>
      <field name="ExpireDate" required="N"/>
      <field name="Text" required="N"/>
      <field name="OpenClose" required="Y"/>
      <field name="Rule80A" required="Y"/>
      <field name="MaxShow" required="N"/>
      <field name="AccountProfile" required="N"/>
      <field name="ContraTrader" required="N"/>
      <field name="StopPxCondition" required="N"/>
      <field name="FairValue" required="N"/>
    </message>
    <message name="OrderCancelRequest" msgtype="F" msgcat="app" direction="out" section="5.6" doc="cancels what remains of an order.">
      <field name="OrigClOrdID" required="Y"/>
      <field name="OrderID" required="N"/>
      <field name="ClOrdID" required="Y"/>
      <field name="OrderQty" required="N"/>
      <component name="Instrument" required="Y"/>
      <field name="Side" required="Y"/>
      <field name="TransactTime" required="N"/>
      <field name="Text" required="N"/>
    </message>
    <message name="QuoteRequest" msgtype="R" msgcat="app" direction="out" section="5.7" doc="asks the market for prices.">
      <field name="QuoteReqID" required="N"/>
      <field name="NoRelatedSym" required="N" values="1" doc="accepted as 1, and never needed."/>
      <component name="Instrument" required="Y"/>
      <field name="OrderQty" required="N"/>
    </message>
    <message name="QuoteAcknowledgement" msgtype="b" msgcat="app" direction="in" section="5.8" doc="answers a quote request.">
      <field name="QuoteReqID" required="N"/>
      <field name="QuoteAckStatus" required="Y"/>
      <field name="QuoteRejectReason" required="N"/>
    </message>
    <message name="SecurityDefinitionRequest" msgtype="c" msgcat="app" direction="out" section="5.9" doc="creates a strategy or flexible series, or lists all instruments.">
      <field name="SecurityReqID" required="N"/>
      <field name="SecurityRequestType" required="Y"/>
      <field name="SecurityType" required="N"/>
      <group name="NoRelatedSym" required="N" attribute="Legs" entry="RequestedLeg">
        <field name="Side" required="Y"/>
        <field name="UnderlyingSymbol" required="Y"/>
        <field name="UnderlyingSecurityType" required="N"/>
        <field name="UnderlyingMaturityMonthYear" required="Y"/>
        <field name="UnderlyingMaturityDay" required="N"/>
        <field name="UnderlyingPutOrCall" required="N"/>
        <field name="UnderlyingStrikePrice" required="N"/>
        <field name="UnderlyingOptAttribute" required="N"/>
        <field name="RatioQty" required="N"/>
        <field name="ExerciseStyle" required="N"/>
      </group>
    </message>
    <message name="SecurityDefinition" msgtype="d" msgcat="app" direction="in" section="5.10" doc="describes one instrument.">
      <field name="SecurityReqID" required="N"/>
      <field name="SecurityResponseID" required="N"/>
      <field name="SecurityResponseType" required="N"/>
      <field name="SecurityID" required="N"/>
      <field name="Symbol" required="Y"/>
      <field name="SecurityType" required="Y"/>
      <field name="MaturityMonthYear" required="N"/>
      <field name="MaturityDay" required="N"/>
      <field name="OptAttribute" required="N"/>
      <field name="PutOrCall" required="N"/>
      <field name="StrikePrice" required="N"/>
      <field name="ExerciseStyle" required="N"/>
      <group name="NoRelatedSym" required="N" attribute="Legs" entry="DefinedLeg">
        <field name="Side" required="Y"/>
        <field name="UnderlyingSymbol" required="Y"/>
        <field name="UnderlyingSecurityType" required="Y"/>
        <field name="UnderlyingMaturityMonthYear" required="Y"/>
        <field name="UnderlyingMaturityDay" required="Y"/>
        <field name="UnderlyingPutOrCall" required="N"/>
        <field name="UnderlyingStrikePrice" required="N"/>
        <field name="UnderlyingOptAttribute" required="N"/>
        <field name="RatioQty" required="Y"/>
      </group>
    </message>
    <message name="BusinessMessageReject" msgtype="j" msgcat="app" direction="in" section="5.11" doc="an instrument or trade proposal was rejected.">
      <field name="FirmTradeID" required="N"/>
      <field name="Text" required="Y"/>
      <field name="RefMsgType" required="Y"/>
      <field name="BusinessRejectRefID" required="N"/>
      <field name="BusinessRejectReason" required="Y"/>
    </message>
    <message name="NewOrderCross" msgtype="s" msgcat="app" direction="out" section="5.12" doc="a trade with your own firm on both sides.">
      <component name="Instrument" required="Y"/>
      <field name="OrderQty" required="Y"/>
      <field name="Price" required="Y"/>
      <field name="OrdType" required="Y" values="C P"/>
      <group name="NoSides" required="Y" min="2" max="2">
        <field name="Side" required="Y"/>
        <field name="ClOrdID" required="Y"/>
        <field name="Account" required="Y"/>
        <field name="AccountProfile" required="N"/>
        <field name="OpenClose" required="Y"/>
        <field name="Text" required="N"/>
        <field name="Rule80A" required="Y"/>
        <component name="MiFID" required="Y"/>
        <field name="FairValue" required="N"/>
      </group>
    </message>
    <message name="ExecutionReport" msgtype="8" msgcat="app" direction="in" section="5.13" doc="an order was accepted, filled, changed, removed or rejected, a fill was busted, or a status was asked for.">
      <field name="OrderID" required="N"/>
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="N"/>
      <field name="Account" required="N"/>
      <field name="ExecID" required="Y"/>
      <field name="ExecTransType" required="Y"/>
      <field name="ExecRefID" required="N"/>
      <field name="ExecType" required="Y"/>
      <field name="OrdRejReason" required="N"/>
      <field name="OrdStatus" required="Y"/>
      <field name="OrderQty" required="N"/>
      <field name="Price" required="N"/>
      <component name="Instrument" required="Y"/>
      <field name="MaxShow" required="N"/>
      <field name="Side" required="Y"/>
      <field name="OrdType" required="N"/>
      <field name="TimeInForce" required="N"/>
      <field name="ExpireDate" required="N"/>
      <field name="LastShares" required="N"/>
      <field name="LastPx" required="N"/>
      <field name="LeavesQty" required="N"/>
      <field name="CumQty" required="N"/>
      <field name="AvgPx" required="N"/>
      <field name="TransactTime" required="N"/>
      <field name="OpenClose" required="N"/>
      <field name="MultiLegReportingType" required="N"/>
      <field name="SecurityAltID" required="N"/>
      <field name="SecondaryExecID" required="N"/>
      <field name="SecondaryOrderID" required="N"/>
      <field name="Text" required="N"/>
      <field name="Rule80A" required="N"/>
      <field name="AccountProfile" required="N"/>
      <group name="NoContraBrokers" required="N">
        <field name="ContraBroker" required="Y"/>
      </group>
      <field name="MassStatusReqID" required="N"/>
      <field name="ContraTrader" required="N"/>
      <field name="StopPxCondition" required="N"/>
      <field name="StopPx" required="N"/>
      <field name="SpecialTradeInd" required="N"/>
      <field name="CxlQty" required="N"/>
      <field name="BestPriceSetter" required="N"/>
      <field name="MinQty" required="N"/>
      <field name="ClOrdLinkID" required="N"/>
      <group name="NoOrderAttributes" required="N">
        <field name="OrderAttributeType" required="Y"/>
        <field name="OrderAttributeValue" required="Y"/>
      </group>
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="Y"/>
        <field name="PartyRole" required="Y"/>
        <field name="PartyRoleQualifier" required="N"/>
      </group>
      <field name="OrderOrigination" required="N"/>
      <field name="CancellationAndAmendments" required="N"/>
      <field name="TrdRegPublicationType" required="N"/>
      <field name="TrdRegPublicationReason" required="N"/>
      <field name="FairValue" required="N"/>
      <field name="GrossTrdAmt" required="N"/>
      <field name="AggressorIndicator" required="N"/>
      <field name="TradeTypeFlag" required="N"/>
    </message>
    <message name="OrderCancelReject" msgtype="9" msgcat="app" direction="in" section="5.14" doc="a cancel or replace failed.">
      <field name="OrderID" required="N"/>
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="N"/>
      <field name="OrdStatus" required="N"/>
      <field name="CxlRejResponseTo" required="N"/>
      <field name="Text" required="N"/>
    </message>
  </messages>
  <components>
    <component name="Instrument">
      <field name="SecurityType" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="PutOrCall" required="N"/>
      <field name="StrikePrice" required="N"/>
      <field name="MaturityMonthYear" required="N"/>
      <field name="MaturityDay" required="N"/>
      <field name="OptAttribute" required="N"/>
    </component>
    <component name="MiFID">
      <group name="NoOrderAttributes" required="Y" min="2" max="2">
        <field name="OrderAttributeType" required="Y"/>
        <field name="OrderAttributeValue" required="Y"/>
      </group>
      <group name="NoPartyIDs" required="Y" min="3" max="3">
        <field name="PartyID" required="Y"/>
        <field name="PartyRole" required="Y"/>
        <field name="PartyRoleQualifier" required="N"/>
      </group>
      <field name="OrderOrigination" required="N"/>
    </component>
  </components>
  <fields>
    <field number="1" name="Account" type="STRING" maxlength="12" section="6" doc="the account, as agreed with your broker."/>
    <field number="6" name="AvgPx" type="PRICE" section="6" doc="the average price of the order's fills."/>
    <field number="7" name="BeginSeqNo" type="SEQNUM" maxlength="9" section="6" min="1" doc="the first sequence number to send again."/>
    <field number="8" name="BeginString" type="STRING" doc="the FIX version."/>
    <field number="9" name="BodyLength" type="LENGTH" doc="the number of bytes between this field and CheckSum."/>
    <field number="10" name="CheckSum" type="STRING" doc="the sum of all earlier bytes modulo 256."/>
    <field number="11" name="ClOrdID" type="STRING" maxlength="24" section="6" doc="your id for this request, unique for the day."/>
    <field number="14" name="CumQty" type="QTY" whole="Y" section="6" doc="contracts filled over the whole chain of replaces."/>
    <field number="16" name="EndSeqNo" type="SEQNUM" maxlength="9" section="6" min="0" doc="the last sequence number to send again; 0 for all."/>
    <field number="17" name="ExecID" type="STRING" section="6" doc="the exchange's id for this report; 0 on a status report."/>
    <field number="19" name="ExecRefID" type="STRING" section="6" doc="on a bust, the ExecID of the fill that is undone."/>
    <field number="20" name="ExecTransType" type="CHAR" section="6" doc="whether this report is news, a bust or a status.">
      <value enum="0" description="NEW"/>
      <value enum="1" description="CANCEL" doc="A bust."/>
      <value enum="3" description="STATUS"/>
    </field>
    <field number="31" name="LastPx" type="PRICE" section="6" doc="the price of this fill."/>
    <field number="32" name="LastShares" type="QTY" whole="Y" section="6" doc="the size of this fill."/>
    <field number="34" name="MsgSeqNum" type="SEQNUM" maxlength="9" section="6" min="1" doc="this message's sequence number."/>
    <field number="35" name="MsgType" type="STRING" doc="the kind of message."/>
    <field number="36" name="NewSeqNo" type="SEQNUM" maxlength="9" section="6" min="1" doc="the next sequence number that the sender will use."/>
    <field number="37" name="OrderID" type="STRING" minlength="10" maxlength="20" section="6" doc="the exchange's id for the order; each replace gives a new one."/>
    <field number="38" name="OrderQty" type="QTY" whole="Y" min="1" maxlength="9" section="6" doc="contracts."/>
    <field number="39" name="OrdStatus" type="CHAR" section="6" doc="the order's state, or why it was removed.">
      <value enum="0" description="NEW"/>
      <value enum="1" description="PARTIALLY_FILLED"/>
      <value enum="2" description="FILLED"/>
      <value enum="4" description="CANCELLED"/>
      <value enum="5" description="REPLACED"/>
      <value enum="8" description="REJECTED"/>
      <value enum="C" description="EXPIRED"/>
      <value enum="F" description="ELIMINATED_OUT_OF_LIMITS"/>
      <value enum="G" description="ELIMINATED_BY_CIRCUIT_BREAKER"/>
      <value enum="I" description="ELIMINATED_ON_DISCONNECT"/>
      <value enum="M" description="ELIMINATED_BY_MARKET_CONTROL"/>
      <value enum="R" description="ELIMINATED_BY_RISK_MASTER_SWITCH"/>
      <value enum="T" description="ELIMINATED_BY_RISK_LIMIT"/>
      <value enum="U" description="ELIMINATED_FOR_UNPRICED_LEG"/>
      <value enum="Z" description="ELIMINATED_BY_SELF_EXECUTION_PREVENTION"/>
    </field>
    <field number="40" name="OrdType" type="CHAR" section="6" doc="how the order is priced.">
      <value enum="1" description="MARKET" doc="Trades at the best opposite price only."/>
      <value enum="2" description="LIMIT"/>
      <value enum="3" description="STOP_MARKET"/>
      <value enum="4" description="STOP_LIMIT"/>
      <value enum="C" description="COMMITTED" doc="Arranged with a named firm, away from the book."/>
      <value enum="P" description="EXCHANGE_FOR_PHYSICAL"/>
      <value enum="V" description="US_MARKET" doc="Trades through the levels of the book."/>
      <value enum="W" description="STOP_US_MARKET"/>
    </field>
    <field number="41" name="OrigClOrdID" type="STRING" maxlength="24" section="6" doc="the latest ClOrdID of the order to change."/>
    <field number="43" name="PossDupFlag" type="BOOLEAN" doc="set when this sequence number may have been sent before."/>
    <field number="44" name="Price" type="PRICE" maxlength="9" decimals="4" section="6" doc="the price per contract; it may be zero or negative."/>
    <field number="45" name="RefSeqNum" type="SEQNUM" doc="the sequence number of the rejected message."/>
    <field number="47" name="Rule80A" type="CHAR" attribute="AccountType" section="6" doc="the kind of account.">
      <value enum="C" description="CLIENT"/>
      <value enum="F" description="HOUSE"/>
      <value enum="M" description="MATCHED_PRINCIPAL"/>
      <value enum="N" description="NON_SEGREGATED_CLIENT"/>
      <value enum="P" description="MARKET_MAKER"/>
    </field>
    <field number="48" name="SecurityID" type="STRING" section="6" doc="a strategy's identifier."/>
    <field number="49" name="SenderCompID" type="STRING" minlength="4" maxlength="8" section="6" doc="who sends the message."/>
    <field number="50" name="SenderSubID" type="STRING" maxlength="8" section="6" doc="the desk or trader; deprecated."/>
    <field number="52" name="SendingTime" type="UTCTIMESTAMP" doc="when the message was sent."/>
    <field number="54" name="Side" type="CHAR" section="6" doc="buy or sell.">
      <value enum="1" description="BUY"/>
      <value enum="2" description="SELL"/>
    </field>
    <field number="55" name="Symbol" type="STRING" maxlength="30" section="6" doc="the class root of a future or option, or a strategy's symbol."/>
    <field number="56" name="TargetCompID" type="STRING" minlength="4" maxlength="8" section="6" doc="who the message is for."/>
    <field number="57" name="TargetSubID" type="STRING" maxlength="8" section="6" doc="the firm and trader that a message from the exchange is for."/>
    <field number="58" name="Text" type="STRING" maxlength="26" section="6" doc="free text; on a reject, the reason."/>
    <field number="59" name="TimeInForce" type="CHAR" section="6" doc="how long the order lives; a day if left out.">
      <value enum="0" description="DAY"/>
      <value enum="1" description="GTC" doc="Until cancelled."/>
      <value enum="3" description="IOC" doc="What does not trade at once is cancelled."/>
      <value enum="6" description="GTD" doc="Until expire_date."/>
      <value enum="W" description="WHILE_CONNECTED"/>
    </field>
    <field number="60" name="TransactTime" type="UTCTIMESTAMP" section="6" doc="when the request or report was made."/>
    <field number="77" name="OpenClose" type="CHAR" section="6" doc="whether clearing opens or closes a position; a strategy may say it leg by leg.">
      <value enum="O" description="OPEN"/>
      <value enum="C" description="CLOSE"/>
      <value enum="1" description="OPEN_CLOSE"/>
      <value enum="2" description="CLOSE_OPEN"/>
      <value enum="3" description="OPEN_OPEN_CLOSE"/>
      <value enum="4" description="OPEN_CLOSE_OPEN"/>
      <value enum="5" description="OPEN_CLOSE_CLOSE"/>
      <value enum="6" description="CLOSE_OPEN_OPEN"/>
      <value enum="7" description="CLOSE_OPEN_CLOSE"/>
      <value enum="8" description="CLOSE_CLOSE_OPEN"/>
      <value enum="A" description="OPEN_OPEN_OPEN_CLOSE"/>
      <value enum="B" description="OPEN_OPEN_CLOSE_OPEN"/>
      <value enum="D" description="OPEN_OPEN_CLOSE_CLOSE"/>
      <value enum="E" description="OPEN_CLOSE_OPEN_OPEN"/>
      <value enum="F" description="OPEN_CLOSE_OPEN_CLOSE"/>
      <value enum="G" description="OPEN_CLOSE_CLOSE_OPEN"/>
      <value enum="H" description="OPEN_CLOSE_CLOSE_CLOSE"/>
      <value enum="I" description="CLOSE_OPEN_OPEN_OPEN"/>
      <value enum="J" description="CLOSE_OPEN_OPEN_CLOSE"/>
      <value enum="K" description="CLOSE_OPEN_CLOSE_OPEN"/>
      <value enum="L" description="CLOSE_OPEN_CLOSE_CLOSE"/>
      <value enum="M" description="CLOSE_CLOSE_OPEN_OPEN"/>
      <value enum="N" description="CLOSE_CLOSE_OPEN_CLOSE"/>
      <value enum="P" description="CLOSE_CLOSE_CLOSE_OPEN"/>
    </field>
    <field number="84" name="CxlQty" type="QTY" whole="Y" section="6" doc="contracts removed by self-execution prevention."/>
    <field number="97" name="PossResend" type="BOOLEAN" doc="set when the content may have been sent under another sequence number."/>
    <field number="98" name="EncryptMethod" type="INT" doc="always none.">
      <value enum="0" description="NONE"/>
    </field>
    <field number="99" name="StopPx" type="PRICE" maxlength="9" section="6" doc="the trigger price."/>
    <field number="103" name="OrdRejReason" type="INT" section="6" doc="why the order was rejected.">
      <value enum="0" description="BROKER_OPTION"/>
      <value enum="1" description="UNKNOWN_SYMBOL"/>
      <value enum="2" description="EXCHANGE_CLOSED"/>
      <value enum="3" description="EXCEEDS_LIMIT"/>
      <value enum="4" description="TOO_LATE"/>
      <value enum="5" description="UNKNOWN_ORDER"/>
      <value enum="6" description="DUPLICATE_ORDER"/>
      <value enum="7" description="DUPLICATE_OF_VERBAL_ORDER"/>
      <value enum="8" description="STALE_ORDER"/>
      <value enum="9" description="GROUP_STATE"/>
    </field>
    <field number="108" name="HeartBtInt" type="INT" maxlength="5" section="6" min="0" doc="seconds of silence before a Heartbeat."/>
    <field number="110" name="MinQty" type="QTY" whole="Y" min="1" maxlength="9" section="6" doc="the least that must fill on entry."/>
    <field number="112" name="TestReqID" type="STRING" maxlength="20" section="6" doc="the text that the answering Heartbeat repeats."/>
    <field number="122" name="OrigSendingTime" type="UTCTIMESTAMP" doc="when a resent message was first sent."/>
    <field number="123" name="GapFillFlag" type="BOOLEAN" doc="set when this stands in for messages that will not be sent again."/>
    <field number="131" name="QuoteReqID" type="STRING" maxlength="50" section="6" doc="your id for the quote request."/>
    <field number="141" name="ResetSeqNumFlag" type="BOOLEAN" section="6" doc="asks both sides to start again from 1."/>
    <field number="146" name="NoRelatedSym" type="NUMINGROUP" section="6" doc="the legs of the instrument."/>
    <field number="150" name="ExecType" type="CHAR" section="6" doc="what this report announces.">
      <value enum="0" description="NEW"/>
      <value enum="1" description="PARTIAL_FILL"/>
      <value enum="2" description="FILL"/>
      <value enum="4" description="CANCELLED"/>
      <value enum="5" description="REPLACED"/>
      <value enum="8" description="REJECTED"/>
      <value enum="C" description="EXPIRED"/>
      <value enum="F" description="TRADE"/>
    </field>
    <field number="151" name="LeavesQty" type="QTY" whole="Y" section="6" doc="contracts still open."/>
    <field number="167" name="SecurityType" type="STRING" section="6" doc="option, future or strategy.">
      <value enum="OPT" description="OPTION"/>
      <value enum="FUT" description="FUTURE"/>
      <value enum="STR" description="STRATEGY"/>
    </field>
    <field number="198" name="SecondaryOrderID" type="STRING" section="6" doc="on a bust, the OrderID at the time of the trade."/>
    <field number="200" name="MaturityMonthYear" type="MONTHYEAR" maxlength="6" section="6" doc="the expiry month, as YYYYMM."/>
    <field number="201" name="PutOrCall" type="INT" section="6" doc="an option's right.">
      <value enum="0" description="PUT"/>
      <value enum="1" description="CALL"/>
    </field>
    <field number="202" name="StrikePrice" type="PRICE" maxlength="9" decimals="4" section="6" doc="an option's strike."/>
    <field number="205" name="MaturityDay" type="DAYOFMONTH" section="6" doc="the day within the expiry month."/>
    <field number="206" name="OptAttribute" type="CHAR" section="6" doc="marks a series that a corporate action has changed.">
      <value enum="X" description="X"/>
      <value enum="Y" description="Y"/>
      <value enum="Z" description="Z"/>
      <value enum="Q" description="Q"/>
      <value enum="R" description="R"/>
      <value enum="S" description="S"/>
      <value enum="G" description="G"/>
      <value enum="U" description="U"/>
      <value enum="V" description="V"/>
    </field>
    <field number="210" name="MaxShow" type="QTY" whole="Y" min="1" maxlength="9" section="6" doc="the disclosed quantity, below the order's own."/>
    <field number="297" name="QuoteAckStatus" type="INT" section="6" doc="whether the quote request was taken.">
      <value enum="0" description="ACCEPTED"/>
      <value enum="5" description="REJECTED"/>
    </field>
    <field number="300" name="QuoteRejectReason" type="INT" section="6" doc="an error code of section 7; see error_code()."/>
    <field number="310" name="UnderlyingSecurityType" type="STRING" section="6" doc="whether the leg is an option or a future.">
      <value enum="OPT" description="OPTION"/>
      <value enum="FUT" description="FUTURE"/>
    </field>
    <field number="311" name="UnderlyingSymbol" type="STRING" maxlength="30" section="6" doc="the leg's class root."/>
    <field number="313" name="UnderlyingMaturityMonthYear" type="MONTHYEAR" maxlength="6" section="6" doc="the leg's expiry month, as YYYYMM."/>
    <field number="314" name="UnderlyingMaturityDay" type="DAYOFMONTH" section="6" doc="the day within the leg's expiry month."/>
    <field number="315" name="UnderlyingPutOrCall" type="INT" section="6" doc="the leg's right.">
      <value enum="0" description="PUT"/>
      <value enum="1" description="CALL"/>
    </field>
    <field number="316" name="UnderlyingStrikePrice" type="PRICE" maxlength="9" decimals="4" section="6" doc="the leg's strike."/>
    <field number="317" name="UnderlyingOptAttribute" type="CHAR" section="6" doc="marks a leg that a corporate action has changed.">
      <value enum="X" description="X"/>
      <value enum="Y" description="Y"/>
      <value enum="Z" description="Z"/>
      <value enum="Q" description="Q"/>
      <value enum="R" description="R"/>
      <value enum="S" description="S"/>
      <value enum="G" description="G"/>
      <value enum="U" description="U"/>
      <value enum="V" description="V"/>
    </field>
    <field number="319" name="RatioQty" type="QTY" whole="Y" min="1" maxlength="9" section="6" doc="contracts of this leg in one of the strategy."/>
    <field number="320" name="SecurityReqID" type="STRING" maxlength="50" section="6" doc="your id for the request."/>
    <field number="321" name="SecurityRequestType" type="INT" section="6" doc="create an instrument, or list them all.">
      <value enum="1" description="NEW_INSTRUMENT"/>
      <value enum="2" description="LIST_ALL"/>
    </field>
    <field number="322" name="SecurityResponseID" type="STRING" section="6" doc="the id of one answer to a listing."/>
    <field number="323" name="SecurityResponseType" type="INT" section="6" doc="what became of the proposed instrument.">
      <value enum="1" description="ACCEPTED"/>
      <value enum="2" description="ACCEPTED_WITH_REVISIONS"/>
      <value enum="3" description="STANDARD_EXISTS"/>
      <value enum="4" description="FLEX_EXISTS"/>
      <value enum="5" description="REJECTED"/>
    </field>
    <field number="337" name="ContraTrader" type="STRING" section="6" doc="the other firm of a committed order."/>
    <field number="371" name="RefTagID" type="INT" doc="the tag at fault."/>
    <field number="372" name="RefMsgType" type="STRING" doc="the type of the rejected message."/>
    <field number="373" name="SessionRejectReason" type="INT" section="6" doc="what was wrong.">
      <value enum="0" description="INVALID_TAG_NUMBER"/>
      <value enum="1" description="REQUIRED_TAG_MISSING"/>
      <value enum="2" description="TAG_NOT_IN_MESSAGE"/>
      <value enum="3" description="UNDEFINED_TAG"/>
      <value enum="4" description="TAG_WITHOUT_VALUE"/>
      <value enum="5" description="VALUE_INCORRECT"/>
      <value enum="6" description="INCORRECT_DATA_FORMAT"/>
      <value enum="7" description="DECRYPTION_PROBLEM"/>
      <value enum="8" description="SIGNATURE_PROBLEM"/>
      <value enum="9" description="COMP_ID_PROBLEM"/>
      <value enum="11" description="INVALID_MSG_TYPE"/>
      <value enum="12" description="SESSION_NOT_ESTABLISHED"/>
      <value enum="13" description="INVALID_TAG_SEQUENCE"/>
      <value enum="14" description="INCOMPATIBLE_WITH_ORDER_TYPE"/>
      <value enum="15" description="SECURITY_DEFINITION_NOT_ALLOWED"/>
      <value enum="16" description="TOO_MANY_SECURITY_DEFINITION_REQUESTS"/>
      <value enum="17" description="TOO_MANY_MASS_STATUS_REQUESTS"/>
      <value enum="18" description="INSUFFICIENT_QUANTITY"/>
      <value enum="19" description="UNKNOWN_REASON"/>
      <value enum="20" description="INVALID_LEG_INSTRUMENT"/>
      <value enum="25" description="TAG_NOT_FOR_REQUEST_TYPE"/>
      <value enum="26" description="DUPLICATE_LOGIN"/>
      <value enum="27" description="INCORRECT_SENDER_COMP_ID"/>
    </field>
    <field number="375" name="ContraBroker" type="STRING" section="6" doc="the exchange number of the firm on the other side."/>
    <field number="379" name="BusinessRejectRefID" type="STRING" section="6" doc="the SecurityReqID of the rejected request."/>
    <field number="380" name="BusinessRejectReason" type="INT" section="6" doc="why the request was rejected.">
      <value enum="0" description="OTHER"/>
      <value enum="1" description="UNKNOWN_ID"/>
      <value enum="2" description="UNKNOWN_SECURITY"/>
      <value enum="3" description="UNSUPPORTED_MESSAGE_TYPE"/>
      <value enum="4" description="APPLICATION_NOT_AVAILABLE"/>
      <value enum="5" description="CONDITIONAL_FIELD_MISSING"/>
    </field>
    <field number="381" name="GrossTrdAmt" type="AMT" section="6" doc="on a drop copy, quantity times price times contract size."/>
    <field number="382" name="NoContraBrokers" type="NUMINGROUP" entry="ContraFirm" section="6" doc="the firms on the other side of a fill."/>
    <field number="383" name="MaxMessageSize" type="INT" minlength="2" maxlength="4" min="0" section="6" doc="the largest message, in bytes, that you can take."/>
    <field number="406" name="FairValue" type="STRING" maxlength="20" attribute="PhysicalLeg" section="6" doc="describes the physical leg of an exchange for physical."/>
    <field number="432" name="ExpireDate" type="LOCALMKTDATE" section="6" doc="the last local day on which a GTD order can trade."/>
    <field number="434" name="CxlRejResponseTo" type="CHAR" section="6" doc="which kind of request failed.">
      <value enum="1" description="CANCEL"/>
      <value enum="2" description="REPLACE"/>
    </field>
    <field number="442" name="MultiLegReportingType" type="CHAR" section="6" doc="whether the report is about an outright, a leg or a strategy.">
      <value enum="1" description="OUTRIGHT"/>
      <value enum="2" description="LEG"/>
      <value enum="3" description="STRATEGY"/>
    </field>
    <field number="448" name="PartyID" type="STRING" maxlength="10" section="6" doc="a short code from 4 up, or one of the special codes 0 to 3."/>
    <field number="452" name="PartyRole" type="INT" section="6" doc="whom the code identifies.">
      <value enum="3" description="CLIENT"/>
      <value enum="12" description="EXECUTING_TRADER"/>
      <value enum="122" description="INVESTOR" doc="Who made the investment decision."/>
    </field>
    <field number="453" name="NoPartyIDs" type="NUMINGROUP" section="6" doc="the MiFID II parties; mifid() builds them."/>
    <field number="487" name="CancellationAndAmendments" type="INT" section="6" doc="marks a trade as cancelled or amended.">
      <value enum="1" description="CANCEL"/>
      <value enum="2" description="AMEND"/>
    </field>
    <field number="527" name="SecondaryExecID" type="STRING" section="6" doc="on a leg's report, the ExecID of the strategy's."/>
    <field number="552" name="NoSides" type="NUMINGROUP" entry="CrossSide" section="6" doc="the buying side and the selling side."/>
    <field number="555" name="NoLegs" type="NUMINGROUP" section="6" doc="the trades that are proposed together."/>
    <field number="566" name="LegPrice" type="PRICE" maxlength="9" section="6" doc="the leg's price."/>
    <field number="571" name="TradeReportID" type="STRING" maxlength="8" section="6" doc="the exchange's id for the proposal."/>
    <field number="577" name="ClearingInstruction" type="STRING" maxlength="12" section="6" doc="free text for clearing."/>
    <field number="581" name="CaptRptAccountType" type="INT" attribute="AccountType" section="6" doc="the kind of account.">
      <value enum="1" description="CLIENT"/>
      <value enum="2" description="HOUSE"/>
      <value enum="4" description="MARKET_MAKER"/>
      <value enum="5" description="NON_SEGREGATED_CLIENT"/>
    </field>
    <field number="583" name="ClOrdLinkID" type="STRING" section="6" doc="on a drop copy, the session that entered the order."/>
    <field number="584" name="MassStatusReqID" type="STRING" maxlength="50" section="6" doc="your id for the status request."/>
    <field number="585" name="MassStatusReqType" type="INT" section="6" doc="always all orders.">
      <value enum="7" description="ALL_ORDERS"/>
    </field>
    <field number="600" name="LegSymbol" type="STRING" maxlength="30" section="6" doc="the leg's class root."/>
    <field number="609" name="LegSecurityType" type="STRING" section="6" doc="whether the leg is an option or a future.">
      <value enum="OPT" description="OPTION"/>
      <value enum="FUT" description="FUTURE"/>
    </field>
    <field number="610" name="LegMaturityMonthYear" type="MONTHYEAR" maxlength="6" section="6" doc="the leg's expiry month, as YYYYMM."/>
    <field number="612" name="LegStrikePrice" type="PRICE" maxlength="9" decimals="4" section="6" doc="the leg's strike."/>
    <field number="613" name="LegOptAttribute" type="CHAR" section="6" doc="marks a leg that a corporate action has changed.">
      <value enum="X" description="X"/>
      <value enum="Y" description="Y"/>
      <value enum="Z" description="Z"/>
      <value enum="Q" description="Q"/>
      <value enum="R" description="R"/>
      <value enum="S" description="S"/>
      <value enum="G" description="G"/>
      <value enum="U" description="U"/>
      <value enum="V" description="V"/>
    </field>
    <field number="624" name="LegSide" type="CHAR" section="6" doc="buy or sell.">
      <value enum="1" description="BUY"/>
      <value enum="2" description="SELL"/>
    </field>
    <field number="687" name="LegQty" type="QTY" whole="Y" min="1" maxlength="9" section="6" doc="the leg's contracts."/>
    <field number="828" name="TradeTypeFlag" type="INT" section="6" doc="a special kind of trade.">
      <value enum="0" description="NONE"/>
      <value enum="2" description="EXCHANGE_FOR_PHYSICAL"/>
      <value enum="65" description="PACKAGE"/>
    </field>
    <field number="852" name="PublishTrdIndicator" type="BOOLEAN" section="6" doc="whether a flexible trade is published."/>
    <field number="856" name="TradeReportType" type="INT" section="6" doc="your answer to the proposal.">
      <value enum="2" description="ACCEPT"/>
      <value enum="3" description="DECLINE"/>
    </field>
    <field number="1041" name="FirmTradeID" type="STRING" maxlength="24" section="6" doc="your own id for the trade."/>
    <field number="1057" name="AggressorIndicator" type="BOOLEAN" section="6" doc="on a drop copy, whether this side took liquidity."/>
    <field number="1117" name="RootPartyID" type="STRING" maxlength="4" section="6" doc="the inter-dealer broker."/>
    <field number="1194" name="ExerciseStyle" type="INT" section="6" doc="when an option can be exercised.">
      <value enum="0" description="EUROPEAN"/>
      <value enum="1" description="AMERICAN"/>
    </field>
    <field number="1358" name="LegPutOrCall" type="INT" section="6" doc="the leg's right.">
      <value enum="0" description="PUT"/>
      <value enum="1" description="CALL"/>
    </field>
    <field number="1462" name="TargetPartyID" type="STRING" maxlength="4" section="6" doc="the executing firm."/>
    <field number="1724" name="OrderOrigination" type="INT" section="6" doc="whether the order came by direct electronic access.">
      <value enum="0" description="NOT_DIRECT_ACCESS"/>
      <value enum="5" description="DIRECT_ACCESS"/>
    </field>
    <field number="2376" name="PartyRoleQualifier" type="INT" section="6" doc="what kind of party a short code names.">
      <value enum="0" description="NONE"/>
      <value enum="22" description="ALGORITHM"/>
      <value enum="23" description="FIRM"/>
      <value enum="24" description="NATURAL_PERSON"/>
    </field>
    <field number="2593" name="NoOrderAttributes" type="NUMINGROUP" entry="OrderAttribute" section="6" doc="the MiFID II flags; mifid() builds them."/>
    <field number="2594" name="OrderAttributeType" type="INT" section="6" doc="which flag this is.">
      <value enum="2" description="LIQUIDITY_PROVISION"/>
      <value enum="4" description="ALGORITHMIC"/>
    </field>
    <field number="2595" name="OrderAttributeValue" type="BOOLEAN" section="6" doc="whether the flag is set."/>
    <field number="2669" name="TrdRegPublicationType" type="INT" section="6" doc="the kind of transparency waiver.">
      <value enum="0" description="PRE_TRADE_WAIVER"/>
    </field>
    <field number="2670" name="TrdRegPublicationReason" type="INT" section="6" doc="why the waiver applies.">
      <value enum="4" description="ILLIQUID"/>
      <value enum="5" description="ABOVE_SIZE"/>
      <value enum="6" description="LARGE_IN_SCALE"/>
    </field>
    <field number="5255" name="StopPxCondition" type="CHAR" section="6" doc="which price triggers the order, and from which direction.">
      <value enum="S" description="STOP"/>
      <value enum="T" description="IF_TOUCHED"/>
      <value enum="E" description="STOP_ON_BID"/>
      <value enum="F" description="IF_BID_TOUCHED"/>
      <value enum="I" description="STOP_ON_ASK"/>
      <value enum="H" description="IF_ASK_TOUCHED"/>
    </field>
    <field number="8001" name="AccountProfile" type="CHAR" section="6" doc="the kind of trader; a speculator if left out.">
      <value enum="H" description="HEDGER"/>
      <value enum="S" description="SPECULATOR"/>
    </field>
    <field number="9433" name="TextExecutionReport" type="STRING" maxlength="50" section="6" doc="your own data on a bundle, or the reason for a refusal."/>
    <field number="9459" name="SpecialTradeInd" type="CHAR" section="6" doc="the kind of trade.">
      <value enum=" " description="NORMAL"/>
      <value enum="1" description="EXCHANGE_GRANTED_1"/>
      <value enum="2" description="EXCHANGE_GRANTED_2"/>
      <value enum="3" description="UNPUBLISHED_CROSSED_BLOCK"/>
      <value enum="4" description="UNPUBLISHED_COMMITTED_BLOCK"/>
      <value enum="A" description="AS_OF"/>
      <value enum="B" description="BLOCK"/>
      <value enum="D" description="CROSSED"/>
      <value enum="E" description="EXCHANGE_FOR_PHYSICAL"/>
      <value enum="K" description="COMMITTED_BLOCK"/>
      <value enum="L" description="LATE"/>
      <value enum="T" description="COMMITTED"/>
    </field>
    <field number="10455" name="SecurityAltID" type="STRING" section="6" doc="on a leg's report, the strategy's symbol."/>
    <field number="16453" name="ProposalType" type="CHAR" section="6" doc="a bundle, or a trade arranged by a broker.">
      <value enum="B" description="BUNDLE"/>
      <value enum="T" description="INTER_DEALER_BROKER"/>
    </field>
    <field number="16454" name="LegMaturityDay" type="DAYOFMONTH" section="6" doc="the day within the leg's expiry month."/>
    <field number="16455" name="BestPriceSetter" type="INT" section="6" doc="whether the order holds best-price-setter status.">
      <value enum="0" description="NO"/>
      <value enum="1" description="YES"/>
    </field>
  </fields>
</fix>
